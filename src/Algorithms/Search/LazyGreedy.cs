namespace BiGreedy;

/// <summary>
/// From the lower corner, moves the coordinate that gains most, each at most once. A submodular objective's gains only fall,
/// so only the top of the queue needs a new look (Minoux, 1978).
/// </summary>
internal static class LazyGreedy
{
    public static Candidate Run(Objective objective, Budget budget)
    {
        Cursor cursor = objective.CreateCursor(objective.Box.Lower);
        var queue = new PriorityQueue<int, (double Loss, int Coordinate)>(Enumerable.Range(0, objective.Dimension).Select(i => (i, (double.NegativeInfinity, i))));
        while (budget.Spend(objective.Rates.Slice) && queue.TryDequeue(out int i, out _))
        {
            (double z, double gain) = cursor.BestMove(i, objective.Box[i]);
            if (gain > 0 && queue.TryPeek(out _, out (double Loss, int Coordinate) next) && next.CompareTo((-gain, i)) < 0)
            {
                queue.Enqueue(i, (-gain, i));
            }
            else if (gain > 0)
            {
                cursor.Move(i, z);
            }
        }

        return Candidate.At(objective, cursor.Point);
    }
}
