using System.Diagnostics;

namespace BiGreedy.Harness;

/// <summary>
/// Ends everything that one command started, on Linux. The command leads a process group of its own, and has a mark in
/// its environment, by which a child that leaves the group is found. A shell waits on a pipe from the harness and kills
/// both when that closes, so it does so even if the harness is killed.
/// </summary>
internal sealed class Warden : IDisposable
{
    // Several passes, since a process may start another while they are being listed. A marked process takes the group that
    // it leads with it, since the harness may have been killed before it could name the leader.
    private const string Script = """
        read -r leader
        read -r _
        [ -z "$leader" ] || kill -s KILL -- "-$leader"
        for _ in 1 2 3 4 5 6 7 8 9 10; do
            marked=$(grep -lsF -e "$1=" /proc/[0-9]*/environ)
            [ -n "$marked" ] || break
            for file in $marked; do
                file=${file#/proc/}
                kill -s KILL -- "-${file%/environ}" "${file%/environ}"
            done
        done
        """;

    private static readonly string? Setsid = OperatingSystem.IsLinux() ? ProgramPath.OnPath("setsid") : null;

    /// <summary>A process that is stuck on a network file system can hold up the search.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly Process shell;
    private bool hasEnded;

    private Warden(Process shell) => this.shell = shell;

    /// <summary>
    /// Takes charge of a command that is about to start, and changes how it does. Null where it cannot.
    /// </summary>
    public static Warden? Of(ProcessStartInfo command)
    {
        if (Setsid is null)
        {
            return null;
        }

        string mark = $"BIGREEDY_TRIAL_{Guid.NewGuid():N}";
        command.Environment[mark] = "1";
        command.ArgumentList.Insert(0, command.FileName);
        command.FileName = Setsid;

        // In a session of its own, it outlasts a signal to the harness's whole group.
        var info = new ProcessStartInfo(Setsid, ["/bin/sh", "-c", $"exec 2>/dev/null\n{Script}", "warden", mark])
        {
            RedirectStandardInput = true,
        };
        return Process.Start(info) is { } shell ? new Warden(shell) : null;
    }

    public void Watch(Process command) => shell.StandardInput.WriteLine(command.Id);

    public void Dispose()
    {
        if (!hasEnded)
        {
            hasEnded = true;
            shell.StandardInput.Close();
            shell.WaitForExit(Patience);
            shell.Dispose();
        }
    }
}
