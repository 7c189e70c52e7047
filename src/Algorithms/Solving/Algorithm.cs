namespace BiGreedy;

/// <summary>The solvers. docs/algorithms.md gives each one's requirements and reference.</summary>
public enum Algorithm
{
    /// <summary>A guaranteed sweep, then local search and an attempt to prove optimality, within a budget.</summary>
    Auto,

    /// <summary>Branch and bound, until the optimum is proven or time is up.</summary>
    Exact,

    /// <summary>The paper's Algorithm 1: randomised, ½ for any submodular objective.</summary>
    Game,

    /// <summary>The paper's Algorithm 4: deterministic, ½ for DR-submodular objectives.</summary>
    Binary,

    /// <summary>The paper's baseline: deterministic, ⅓ for any submodular objective.</summary>
    Bmbk,

    /// <summary>DR-DoubleGreedy: deterministic, ½ for DR-submodular objectives.</summary>
    DrDoubleGreedy,

    /// <summary>DR-DoubleGreedy, then epochs of coordinate ascent.</summary>
    DgMeanField,

    /// <summary>Shrunken Frank-Wolfe from the lower corner.</summary>
    FrankWolfe,

    /// <summary>Projected gradient ascent with backtracking, from a seeded random point.</summary>
    ProjectedGradient,

    /// <summary>Coordinate ascent from the lower corner.</summary>
    CoordinateAscent,

    /// <summary>From the lower corner, the best single move again and again. For a DPP, by incremental Cholesky.</summary>
    Greedy,
}

/// <summary>The order in which a sweep visits the coordinates.</summary>
public enum CoordinateOrder
{
    /// <summary>A permutation drawn from the seed.</summary>
    Random,

    /// <summary>0, 1, 2 and so on.</summary>
    Natural,
}

/// <summary>The algorithms' names on the command line and in definitions.</summary>
internal static class AlgorithmNames
{
    public static IReadOnlyList<string> All { get; } =
        ["auto", "exact", "game", "binary", "bmbk", "dr-double-greedy", "dg-meanfield", "frank-wolfe", "projected-gradient", "coordinate-ascent", "greedy"];

    public static string Name(this Algorithm algorithm) => All[(int)algorithm];

    public static Algorithm? Find(string name)
    {
        for (int k = 0; k < All.Count; k++)
        {
            if (All[k].Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return (Algorithm)k;
            }
        }

        return null;
    }
}
