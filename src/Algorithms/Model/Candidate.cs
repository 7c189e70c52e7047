namespace BiGreedy;

/// <summary>A point and its value.</summary>
internal sealed record Candidate(double[] X, double Value)
{
    public static Candidate At(Objective objective, ReadOnlySpan<double> x) => new(x.ToArray(), objective.Value(x));

    /// <summary>The items of the set that a vertex of the unit box stands for.</summary>
    public int[] Members() => [.. Enumerable.Range(0, X.Length).Where(i => X[i] == 1)];

    /// <summary>The vertex of the unit box that a cursor rounds this point to.</summary>
    public Candidate RoundedToVertex(Objective objective) =>
        objective.Box.IsVertex(X) ? this : At(objective, objective.CreateCursor(X).RoundToVertex());

    /// <summary>The better of the two, and this one on a tie.</summary>
    public Candidate Or(Candidate? other) => other is not null && other.Value > Value ? other : this;
}
