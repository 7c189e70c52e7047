using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>Runs one task of a job array on a compute node.</summary>
internal static class SlurmTaskRun
{
    public static void Run(string batchPath, int index, CancellationToken cancellation)
    {
        SlurmBatch batch = StoreJson.Read(batchPath, StoreJson.Default.SlurmBatch);
        using var file = InputFile.Open(batch.Definition);
        StudySetup study = AsSubmitted(DefinitionReader.Read(file, new() { IsAlreadyChecked = true }), batch);
        HashSet<string> keys =
        [
            .. batch.Tasks.ElementAtOrDefault(index)
                ?? throw new Place(batchPath).Fault($"There is no task {index}. Submit the study with run --slurm."),
        ];
        List<TrialId> trials = [.. study.Plan.All().Where(id => keys.Contains(study.Plan.Key(id)))];
        if (trials.Count < keys.Count)
        {
            throw file.Place.Fault(
                "The definition, one of its files or BiGreedy itself has changed since the job was "
                    + "submitted. Run the study again."
            );
        }

        using var store = ResultFolder.Join(batch.Folder, study.Plan);
        new TrialRunner(study, threads: 1, null, cancellation).Run(trials.FindAll(store.Records.IsMissing), store);
    }

    /// <summary>
    /// A command's files are judged by what they were at submission, not by what other tasks made of them.
    /// </summary>
    private static StudySetup AsSubmitted(StudySetup study, SlurmBatch batch)
    {
        AlgorithmCase[] algorithms =
        [
            .. study.Algorithms.Select(algorithm =>
                batch.Algorithms.FirstOrDefault(variant => variant.Fingerprint == algorithm.Variant.Fingerprint)
                    is { } submitted
                    ? algorithm with
                    {
                        Variant = submitted,
                    }
                    : algorithm
            ),
        ];
        return study with
        {
            Algorithms = algorithms,
            Plan = study.Plan with { Algorithms = [.. algorithms.Select(algorithm => algorithm.Variant)] },
        };
    }
}
