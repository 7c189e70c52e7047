using System.Runtime.InteropServices;

namespace BiGreedy.Launcher;

/// <summary>
/// The installed tool's entry on x64 Linux. It runs on any processor, and at once replaces itself with one of two builds
/// of the command: a native one that only solves, or the whole command on .NET.
/// </summary>
internal static partial class Program
{
    /// <summary>A shell's code for a program that is there but cannot be run.</summary>
    private const int CannotRun = 126;

    private static int Main(string[] args)
    {
        string folder = AppContext.BaseDirectory;
        bool isForbidden = Environment.GetEnvironmentVariable("BIGREEDY_PORTABLE") is not (null or "" or "0");
        if (!isForbidden && Choice.IsNative(args, Processor.WidestVectors()))
        {
            Replace([Path.Join(folder, "avx2", "bigreedy"), .. args]);
        }

        // "dotnet tool run" says where .NET is. Otherwise the command's own host looks for it.
        if (Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") is { Length: > 0 } dotnet)
        {
            Replace([dotnet, Path.Join(folder, "bigreedy.dll"), .. args]);
        }

        Replace([Path.Join(folder, "bigreedy"), .. args]);
        Console.Error.WriteLine(
            $"bigreedy: The command in {folder} cannot be started ({Marshal.GetLastPInvokeErrorMessage()}). Install the tool again."
        );
        return CannotRun;
    }

    /// <summary>Returns only if the program cannot be started.</summary>
    private static void Replace(string[] words) => Execute(words[0], [.. words, null]);

    [LibraryImport("libc", EntryPoint = "execv", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial void Execute(string program, string?[] words);
}
