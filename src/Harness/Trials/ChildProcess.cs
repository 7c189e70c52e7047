using System.ComponentModel;
using System.Diagnostics;
using System.Text;

namespace BiGreedy.Harness;

/// <summary>How long a program may run, and how much of the end of its output is kept.</summary>
internal readonly record struct ProcessLimits(TimeSpan Time, int OutputCharacters);

internal sealed record ProcessOutput(int ExitCode, string Text, string Errors, TimeSpan Elapsed);

/// <summary>Runs a program without a shell, and ends it and its children when its time is up.</summary>
internal static class ChildProcess
{
    private const int ErrorCharacters = 1500;

    // A program's own children may hold its pipes open after it has gone.
    private static readonly TimeSpan DrainTime = TimeSpan.FromSeconds(2);

    public static ProcessOutput Run(string[] words, string folder, ProcessLimits limits, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        using Process process = Start(words, folder);
        process.StandardInput.Close();
        (var output, var errors) = (
            new Tail(process.StandardOutput, limits.OutputCharacters),
            new Tail(process.StandardError, ErrorCharacters)
        );
        using (cancellation.Register(() => process.Kill(entireProcessTree: true)))
        {
            if (!process.WaitForExit(limits.Time))
            {
                process.Kill(entireProcessTree: true);
                throw TrialFailedException.TimedOut(limits.Time);
            }
        }

        TimeSpan elapsed = Stopwatch.GetElapsedTime(start);
        cancellation.ThrowIfCancellationRequested();
        return new ProcessOutput(process.ExitCode, output.Finish(), errors.Finish().Trim(), elapsed);
    }

    private static Process Start(string[] words, string folder)
    {
        var info = new ProcessStartInfo(words[0], words[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            return Process.Start(info) ?? throw new Win32Exception();
        }
        catch (Win32Exception exception)
        {
            throw new TrialFailedException(
                $"'{words[0]}' could not be started: {new Win32Exception(exception.NativeErrorCode).Message}. "
                    + $"Install it, or give its path."
            );
        }
    }

    /// <summary>Reads a pipe to its end, keeping only the last characters.</summary>
    private sealed class Tail
    {
        private readonly StringBuilder text = new();
        private readonly Thread reader;
        private readonly int limit;

        public Tail(StreamReader pipe, int limit)
        {
            this.limit = limit;
            reader = new Thread(() => Read(pipe)) { IsBackground = true };
            reader.Start();
        }

        public string Finish()
        {
            reader.Join(DrainTime);
            lock (text)
            {
                return text.ToString(Math.Max(0, text.Length - limit), Math.Min(text.Length, limit));
            }
        }

        private void Read(StreamReader pipe)
        {
            using (pipe)
            {
                char[] buffer = new char[1 << 14];
                for (int count; (count = pipe.Read(buffer)) > 0; )
                {
                    lock (text)
                    {
                        text.Append(buffer, 0, count);
                        text.Remove(0, text.Length > 2 * limit ? text.Length - limit : 0);
                    }
                }
            }
        }
    }
}
