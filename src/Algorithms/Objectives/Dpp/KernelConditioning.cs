namespace BiGreedy;

/// <summary>How near to singular a kernel is once scaled to a unit diagonal. Each level is proven by a Cholesky factorisation.</summary>
/// <param name="EigenvalueFloor">A lower bound on the scaled kernel's eigenvalues; 0 if it is singular.</param>
/// <param name="Jitter">For a singular kernel, a diagonal whose addition makes it safely invertible.</param>
/// <param name="IsRounded">Whether it is indefinite beyond double precision, which shows that its entries were rounded.</param>
internal sealed record KernelConditioning(double EigenvalueFloor, double[]? Jitter = null, bool IsRounded = false)
{
    private const double Good = 1e-3;
    private const double Fair = 1e-6;
    private const double Poor = 1e-12;

    public UpperCorner UpperCorner => EigenvalueFloor >= Fair ? UpperCorner.Accurate : EigenvalueFloor > 0 ? UpperCorner.Inaccurate : UpperCorner.Infinite;

    public static KernelConditioning? IfWellConditioned(DppKernel kernel) => ExceedsFloor(kernel, Good) ? new(Good) : null;

    public static KernelConditioning OfDoubtful(DppKernel kernel, double[]? roundingLoad) =>
        ExceedsFloor(kernel, Poor) ? new(ExceedsFloor(kernel, Fair) ? Fair : Poor)
        : roundingLoad is null || ExceedsFloor(kernel, -1e-10) ? Singular(kernel)
        : new(0, [.. roundingLoad.Select(load => 2 * load)], IsRounded: true);

    public static KernelConditioning Singular(DppKernel kernel) => new(0, [.. kernel.Diagonal.Select(entry => (1e-7 * entry) + 1e-100)]);

    private static bool ExceedsFloor(DppKernel kernel, double floor) =>
        Cholesky.IsPositiveDefinite(kernel.Dense, [.. kernel.Diagonal.Select(entry => (entry * (1 - floor)) + (floor < 0 ? 1e-200 : 0))]);
}
