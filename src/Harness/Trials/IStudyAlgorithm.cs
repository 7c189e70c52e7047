namespace BiGreedy.Harness;

/// <summary>Your algorithm, to run in a study beside the built-in ones. Several trials may call it at once.</summary>
public interface IStudyAlgorithm
{
    /// <summary>Its name in definitions and reports.</summary>
    string Name { get; }

    /// <summary>
    /// Stored results are reused only while this and your assembly are unchanged. Put any settings that come from
    /// outside the code in it.
    /// </summary>
    string Version => "";

    /// <summary>
    /// Whether it is first called once, untimed, on each kind of objective, so that no trial pays for compiling it.
    /// </summary>
    bool NeedsWarmUp => true;

    /// <summary>Returns a point of the objective's box. The harness checks and scores it.</summary>
    IReadOnlyList<double> Solve(Objective objective, long seed, CancellationToken cancellation);
}
