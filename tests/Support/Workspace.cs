using System.Diagnostics;
using System.Text.Json;

namespace BiGreedy.Tests;

internal sealed record Ran(int Code, string Output, string Errors)
{
    public JsonElement Json => JsonDocument.Parse(Output).RootElement;
}

/// <summary>A temporary folder in which the real executable runs.</summary>
internal sealed class Workspace : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("bigreedy-test-").FullName;

    public static string Repository { get; } = FindRepository(new DirectoryInfo(AppContext.BaseDirectory));

    public static string Executable { get; } =
        Path.Join(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "bigreedy.exe" : "bigreedy");

    public string this[string name] => Path.Join(Folder, name);

    public static string Example(string name) => Path.Join(Repository, "experiments", "examples", name);

    /// <summary>The value of a variable that names something optional. Without it the test is skipped.</summary>
    public static string Needs(string variable)
    {
        string value = Environment.GetEnvironmentVariable(variable);
        if (string.IsNullOrEmpty(value))
        {
            Assert.Ignore($"{variable} is not set.");
        }

        return value;
    }

    public static void NeedsPosix()
    {
        if (OperatingSystem.IsWindows())
        {
            Assert.Ignore("This needs a POSIX shell and signals.");
        }
    }

    public static Ran Finish(Process process)
    {
        using (process)
        {
            Task<string> errors = process.StandardError.ReadToEndAsync();
            Task<string> output = process.StandardOutput.ReadToEndAsync();
            if (!process.WaitForExit(TimeSpan.FromMinutes(4)))
            {
                process.Kill(entireProcessTree: true);
                Assert.Fail("The process did not end.");
            }

            return new Ran(process.ExitCode, output.Result.ReplaceLineEndings("\n"), errors.Result);
        }
    }

    public static void WaitUntil(Func<bool> condition) =>
        Assert.That(condition, Is.True.After(120).Seconds.PollEvery(5).MilliSeconds);

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name]));
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public Process Start(string program, string[] arguments, params (string Name, string Value)[] environment)
    {
        var info = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach ((string name, string value) in environment)
        {
            info.Environment[name] = value;
        }

        return Process.Start(info);
    }

    public Ran Run(params string[] arguments) => Finish(Start(Executable, arguments));

    public void Interrupt(Process process) => Finish(Start("sh", ["-c", $"kill -TERM {process.Id}"]));

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private static string FindRepository(DirectoryInfo folder) =>
        File.Exists(Path.Join(folder.FullName, "Experiments.sln")) ? folder.FullName : FindRepository(folder.Parent);
}
