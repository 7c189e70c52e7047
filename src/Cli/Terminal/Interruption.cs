using System.Runtime.InteropServices;

namespace BiGreedy.Cli;

/// <summary>
/// While it lives, the first Ctrl-C or termination signal cancels a token, and a second ends the process.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;
    private long firstSignal;

    public Interruption() =>
        registrations = [
            PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal),
            PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal),
        ];

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        source.Dispose();
    }

    private void OnSignal(PosixSignalContext context)
    {
        // A launcher may pass on the signal that the terminal also sent, and that is not a second one.
        Interlocked.CompareExchange(ref firstSignal, Environment.TickCount64, 0);
        context.Cancel = Environment.TickCount64 - firstSignal < 300;
        source.Cancel();
    }
}
