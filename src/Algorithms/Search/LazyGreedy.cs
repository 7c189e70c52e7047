namespace BiGreedy;

/// <summary>
/// From the lower corner, moves the coordinate that gains most, each at most once. A submodular objective's gains only
/// fall, so only the top of the queue needs a new look (Minoux, 1978).
/// </summary>
internal static class LazyGreedy
{
    public static Candidate Run(Objective objective, Box box, Budget budget)
    {
        Cursor cursor = objective.CreateCursor(box.Lower);
        WorkRates rates = objective.Rates;
        var queue = new PriorityQueue<int, Rank>();
        for (int i = 0; i < box.Dimension && budget.Spend(rates.Slice); i++)
        {
            queue.Enqueue(i, new Rank(cursor.BestMove(i, box[i]).Gain, i));
        }

        while (budget.Spend(rates.Slice + Rank.QueueWork) && queue.TryDequeue(out int i, out Rank old) && old.Key > 0)
        {
            (double z, double gain) = cursor.BestMove(i, box[i]);
            var rank = new Rank(gain, i);
            if (queue.TryPeek(out _, out Rank next) && next.CompareTo(rank) < 0)
            {
                queue.Enqueue(i, rank);
            }
            else if (gain > 0)
            {
                cursor.Move(i, z);
                budget.Spend(rates.Move);
            }
        }

        return Candidate.At(objective, cursor.Point);
    }
}
