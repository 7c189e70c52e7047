namespace BiGreedy;

/// <summary>A point, its value, and what is proven about it.</summary>
public sealed record Solution
{
    internal Solution()
    {
    }

    /// <summary>The solver that found it.</summary>
    public Algorithm Algorithm { get; internal init; }

    /// <summary>The point, in the objective's own order and units.</summary>
    public IReadOnlyList<double> X { get; internal init; } = [];

    /// <summary>F(X).</summary>
    public double Value { get; internal init; }

    /// <summary>A number that the optimum is proven not to exceed, or null.</summary>
    public double? UpperBound { get; internal init; }

    /// <summary>How far the optimum can lie above the value, or null.</summary>
    public double? Gap => UpperBound - Value;

    /// <summary>Whether the gap is closed, to nine digits of the value plus an allowance for rounding.</summary>
    public bool IsOptimal { get; internal init; }

    /// <summary>The worst-case guarantee of this algorithm on this objective, or null where none holds.</summary>
    public string? Guarantee { get; internal init; }

    /// <summary>Why there is no guarantee, where there is none.</summary>
    public string? WhyNoGuarantee { get; internal init; }

    /// <summary>For a DPP, a cut or a set function, the items of the set that X rounds to. Otherwise null.</summary>
    public IReadOnlyList<int>? Selected { get; internal init; }

    /// <summary>That set's log-determinant, cut weight or f(S).</summary>
    public double? SelectedValue { get; internal init; }

    /// <summary>The values and derivatives asked of a black box or a grid. Null on exact slices.</summary>
    public long? Queries { get; internal init; }

    /// <summary>Why the solver stopped.</summary>
    public StopReason Stop { get; internal init; }

    /// <summary>The time spent solving.</summary>
    public TimeSpan Elapsed { get; internal init; }
}

/// <summary>Why a solver stopped.</summary>
public enum StopReason
{
    /// <summary>It ran to its end, or used its default budget.</summary>
    Finished,

    /// <summary>It proved its point optimal.</summary>
    Optimal,

    /// <summary>Time was up.</summary>
    TimeLimit,

    /// <summary>It was cancelled. The solution is the best found until then.</summary>
    Cancelled,
}

/// <summary>A report from a running solver.</summary>
/// <param name="Phase">What it is doing, in a word or two.</param>
/// <param name="Fraction">The share of that phase that is done, where it is known.</param>
/// <param name="Value">The best value so far.</param>
/// <param name="UpperBound">The best bound so far.</param>
public readonly record struct SolveProgress(string Phase, double? Fraction, double? Value, double? UpperBound);
