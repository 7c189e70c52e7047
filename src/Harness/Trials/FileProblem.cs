using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>A problem's files as they were when the study was read.</summary>
internal sealed class ProblemFiles
{
    private readonly string[] paths;
    private readonly (long Length, DateTime Written)[] stamps;

    public ProblemFiles(string path, ProblemOptions options)
    {
        paths = [path, .. options.OtherFiles().Append(options.Start).OfType<string>()];
        stamps = Stamps();
        Hash = Hashed();
    }

    public string Path => paths[0];

    public string Hash { get; }

    public long Length => stamps.Sum(stamp => stamp.Length);

    /// <summary>Files that have not been written since need not be hashed again.</summary>
    public bool AreUnchanged => Stamps().SequenceEqual(stamps) || Hashed() == Hash;

    private (long, DateTime)[] Stamps() =>
        Array.ConvertAll(paths, path =>
            (File.Exists(path) ? new FileInfo(path).Length : -1, File.GetLastWriteTimeUtc(path))
        );

    private string Hashed() => string.Concat(paths.Select(Fingerprints.OfFile));
}

/// <summary>A problem that is read from a file, and so is the same in every trial.</summary>
internal sealed record FileProblem(Variant Variant, string Kind, ProblemFiles Files, ProblemOptions Options)
    : ProblemCase(Variant)
{
    private Problem? kept;

    /// <summary>Reads the problem to check it, and keeps it for its trials if told to.</summary>
    public Problem Check(bool keeps)
    {
        Problem problem = Read();
        kept = keeps ? problem : null;
        return problem;
    }

    public override Instance Create(long seed)
    {
        Problem problem = Interlocked.Exchange(ref kept, null) ?? Read();
        return new Instance(problem.Objective) { Start = problem.Start, Gap = Gap };
    }

    private Problem Read()
    {
        Problem problem = Problem.Read(Kind, Files.Path, Options);
        return Files.AreUnchanged
            ? problem
            : throw new Place(Files.Path).Fault("The file changed during the run. Run again.");
    }
}
