namespace BiGreedy.Tests;

/// <summary>Cancels a token after a number of ticks, or of reports.</summary>
internal sealed class Countdown(int ticks) : IProgress<SolveProgress>, IDisposable
{
    private readonly CancellationTokenSource source = new();

    public CancellationToken Token => source.Token;

    public Predicate<SolveProgress> Counts { get; init; } = _ => true;

    public void Tick()
    {
        if (--ticks == 0)
        {
            source.Cancel();
        }
    }

    public void Report(SolveProgress value)
    {
        if (Counts(value))
        {
            Tick();
        }
    }

    public void Dispose() => source.Dispose();
}
