using System.ComponentModel;
using System.Diagnostics;

namespace BiGreedy.Harness;

/// <summary>How a program ended. It has no exit code if its time ran out.</summary>
internal sealed record ProcessOutput(int? ExitCode, string Text, string Errors, TimeSpan Elapsed);

/// <summary>Runs a program without a shell, and ends it and its children when its time is up.</summary>
/// <param name="Words">The program and its arguments.</param>
/// <param name="Folder">Where it starts.</param>
/// <param name="TimeLimit">How long it may run.</param>
internal sealed record ChildProcess(string[] Words, string Folder, TimeSpan TimeLimit)
{
    private const int ErrorCharacters = 1500;

    /// <summary>A child such as tee may still be passing on the output of a program that has ended.</summary>
    private static readonly TimeSpan LastWordsTime = TimeSpan.FromSeconds(0.25);

    /// <summary>A child that could not be ended may hold the pipes open for ever.</summary>
    private static readonly TimeSpan DrainTime = TimeSpan.FromSeconds(2);

    /// <summary>How much of the end of its output is kept.</summary>
    public int OutputCharacters { get; init; } = 1 << 25;

    /// <summary>Variables to set, or with null to remove.</summary>
    public IReadOnlyDictionary<string, string?> Variables { get; init; } = new Dictionary<string, string?>();

    /// <summary>Whether its children end with it, however it ends.</summary>
    public bool IsContained { get; init; }

    /// <summary>Where its two streams are also shown, as they come.</summary>
    public (TextWriter? Output, TextWriter? Errors) Echo { get; init; }

    /// <exception cref="Win32Exception">It could not be started.</exception>
    public ProcessOutput Run(CancellationToken cancellation)
    {
        ProcessStartInfo info = StartInfo();
        using Warden? warden = IsContained ? Warden.Of(info) : null;
        long start = Stopwatch.GetTimestamp();
        using Process process = Process.Start(info) ?? throw new Win32Exception();
        warden?.Watch(process);
        process.StandardInput.Close();
        var output = new OutputTail(process.StandardOutput, OutputCharacters, Echo.Output);
        var errors = new OutputTail(process.StandardError, ErrorCharacters, Echo.Errors);
        bool hasExited;
        using (cancellation.Register(() => process.Kill(entireProcessTree: true)))
        {
            hasExited = process.WaitForExit(TimeLimit);
        }

        TimeSpan elapsed = Stopwatch.GetElapsedTime(start);
        if (!hasExited)
        {
            process.Kill(entireProcessTree: true);
        }

        output.WaitForEnd(LastWordsTime);
        warden?.Dispose();
        output.WaitForEnd(DrainTime);
        errors.WaitForEnd(DrainTime);
        cancellation.ThrowIfCancellationRequested();
        return new ProcessOutput(hasExited ? process.ExitCode : null, output.Text, errors.Text.Trim(), elapsed);
    }

    private ProcessStartInfo StartInfo()
    {
        var info = new ProcessStartInfo(Words[0], Words[1..])
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string? value) in Variables)
        {
            info.Environment.Remove(name);
            if (value is not null)
            {
                info.Environment.Add(name, value);
            }
        }

        return info;
    }
}
