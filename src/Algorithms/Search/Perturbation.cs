namespace BiGreedy;

/// <summary>Iterated local search: kick a few coordinates, let the others adjust, climb, and keep the result if it is not much worse.</summary>
internal static class Perturbation
{
    private const int MaxKicks = 12;
    private const int PassesPerClimb = 60;

    public static Candidate Run(Walker walker, Xoshiro random, Predicate<double> isOptimal)
    {
        walker.Ascend(Walker.Coarse, PassesPerClimb);
        Candidate best = walker.Snapshot();
        double[] accepted = [.. best.X];
        double acceptedValue = best.Value;
        double typicalLoss = 0;
        Span<int> kicked = stackalloc int[MaxKicks];
        while (walker.Free.Length > 0 && !isOptimal(best.Value) && walker.Budget.Spend(100))
        {
            Span<int> held = kicked[..Math.Min(MaxKicks, 1 + (int)(2 * random.Exponential()))];
            foreach (ref int coordinate in held)
            {
                coordinate = walker.Free[random.Below(walker.Free.Length)];
                Kick(walker, coordinate, random);
            }

            walker.Pass(walker.Free, Walker.Coarse * walker.Scale, held);
            walker.Ascend(Walker.Coarse, PassesPerClimb);
            if (walker.Value > best.Value + (Walker.Fine * walker.Scale))
            {
                walker.Ascend(Walker.Fine, 4 * PassesPerClimb);
                best = best.Or(walker.Snapshot());
            }

            double loss = acceptedValue - walker.Value;
            typicalLoss += loss > 10 * Walker.Coarse * walker.Scale ? 0.05 * (loss - typicalLoss) : 0;
            if (loss <= 0.3 * typicalLoss * random.Exponential())
            {
                walker.Cursor.Point.CopyTo(accepted);
                acceptedValue = walker.Value;
            }
            else
            {
                walker.MoveTo(accepted, acceptedValue);
            }
        }

        return best;
    }

    private static void Kick(Walker walker, int coordinate, Xoshiro random)
    {
        Interval range = walker.Box[coordinate];
        double z = !walker.Objective.PeaksAtEnd(coordinate) && random.Below(4) == 0 ? range.At(random.NextDouble())
            : walker.Cursor.Point[coordinate] > range.Middle ? range.Lower
            : range.Upper;
        double gain = walker.Cursor.Gain(coordinate, z);
        if (double.IsFinite(gain))
        {
            walker.Move(coordinate, z, gain);
        }
    }
}
