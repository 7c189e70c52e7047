namespace BiGreedy.Tests;

/// <summary>One problem twice: as it is, and changed so that its variables are shift + unit·x.</summary>
internal sealed record Disguise(string Name, Objective Plain, Objective Changed)
{
    public double[] Units { get; init; } = Zoo.Numbers(Plain.Dimension, () => 1);

    public double[] Shifts { get; init; } = new double[Plain.Dimension];

    /// <summary>The share of the value that the changed problem's own coarser doubles may cost.</summary>
    public double Tolerance { get; init; } = 1e-8;

    /// <summary>False where docs/algorithms.md says that a wide box may cost the proof.</summary>
    public bool KeepsProof { get; init; } = true;

    /// <summary>True along a nearly flat ridge, whose proof can outlast the default budget.</summary>
    public bool NeedsExact { get; init; }

    public void AssertChangesNothing(Algorithm algorithm)
    {
        algorithm = NeedsExact ? Algorithm.Exact : algorithm;
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var options = new SolveOptions
        {
            Algorithm = algorithm,
            Threads = 1,
            AllowNonSubmodular = true,
        };
        Solution plain = Solver.Maximize(Plain, options, null, patience.Token);
        Solution changed = Solver.Maximize(Changed, options, null, patience.Token);
        double[] back = Plain.Box.Clamp([.. changed.X.Select((z, i) => (z - Shifts[i]) / Units[i])]);
        double[] forth = Changed.Box.Clamp([.. plain.X.Select((z, i) => Shifts[i] + (Units[i] * z))]);
        double reached = Changed.Value(forth);
        Assert.That(Plain.Value(back), Is.EqualTo(plain.Value).Within(Tolerance * (1 + Math.Abs(plain.Value))), Name);
        Assert.That(changed.UpperBound, Is.Null.Or.GreaterThanOrEqualTo(reached - (1e-12 * Math.Abs(reached))), Name);
        Assert.That(
            !KeepsProof
                || (
                    changed.UpperBound is not null && (changed.IsOptimal, changed.Stop) == (plain.IsOptimal, plain.Stop)
                ),
            $"{Name}: {changed} for {plain}"
        );
        Assert.That(plain.IsOptimal || algorithm == Algorithm.Auto, Name);
    }
}
