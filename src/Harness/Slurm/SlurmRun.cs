using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>
/// Submits a study's missing trials as one job array, waits, and gathers what the tasks stored in the shared folder.
/// </summary>
/// <param name="study">The study.</param>
/// <param name="definitionPath">Where the compute nodes find its definition.</param>
/// <param name="taskCommand">The words that run one task, before the batch file and the task's index.</param>
/// <param name="options">The resources to ask for.</param>
internal sealed class SlurmRun(Study study, string definitionPath, string[] taskCommand, SlurmOptions options)
{
    private const int MaxFailedPolls = 20;

    public StudyResults Run(string folder, IProgress<StudyProgress> progress, CancellationToken cancellation)
    {
        using var store = ResultFolder.Claim(folder, study.Plan);
        string work = Path.Join(store.Folder, "slurm");
        AtomicFile.CreateFolder(work);

        // The name comes from the folder, so a run whose submitter was killed finds its own tasks again.
        var slurm = new SlurmClient($"bigreedy-{Fingerprints.Of(store.Folder)}", work);
        int limit = slurm.ArrayLimit();
        Wait(slurm, null, _ => { }, cancellation);
        List<TrialId> missing = store.Missing();
        if (missing.Count > 0)
        {
            // The trials of one instance go to one task. Past the cluster's limit, a task takes several instances.
            IGrouping<(int, int), TrialId>[] instances = [.. missing.GroupBy(id => (id.Problem, id.Trial))];
            TrialId[][] tasks =
            [
                .. instances
                    .Chunk((instances.Length + limit - 1) / limit)
                    .Select(chunk => chunk.SelectMany(instance => instance).ToArray()),
            ];
            missing.ForEach(store.Forget);
            string job = slurm.Submit(WriteScript(work, store.Folder, tasks), tasks.Length, options);
            Dictionary<int, string> states = Wait(
                slurm,
                job,
                ended =>
                    progress.Report(
                        new StudyProgress(
                            ended.Sum(index => tasks.ElementAtOrDefault(index)?.Length ?? 0),
                            missing.Count
                        )
                    ),
                cancellation
            );
            foreach (
                (int index, TrialId id) in tasks
                    .SelectMany((ids, index) => ids.Select(id => (index, id)))
                    .Where(entry => store.Load(entry.id) is null)
            )
            {
                string ending = states.TryGetValue(index, out string? state) ? $"ended as {state}" : "ended";
                store.Save(
                    id,
                    study.Plan.Blank(id) with
                    {
                        Error =
                            $"Slurm task {job}_{index} {ending} before this trial finished. "
                            + $"Its log, if it started, is slurm/{job}_{index}.log.",
                    }
                );
            }
        }

        return StudyResults.Conclude(store.Folder);
    }

    /// <summary>
    /// Waits until no task of this folder can still run, and returns the states in which the job's tasks ended.
    /// </summary>
    private static Dictionary<int, string> Wait(
        SlurmClient slurm,
        string? job,
        Action<IEnumerable<int>> onEnded,
        CancellationToken cancellation
    )
    {
        Dictionary<int, string> states = [];

        // Polls grow further apart, since each is a call to the cluster's controller.
        for (double pause = 0.5, failedPolls = 0; ; pause = Math.Min(30, 1.15 * pause))
        {
            List<SlurmTask>? tasks = null;
            try
            {
                (tasks, failedPolls) = (slurm.Tasks(), 0);
            }
            catch (InvalidProblemException) when (++failedPolls < MaxFailedPolls)
            {
                // A busy controller times out now and then, and the tasks run on.
            }

            tasks?.FindAll(task => task.Job == job && task.HasEnded).ForEach(task => states[task.Index] = task.State);
            onEnded(states.Keys);
            if (tasks?.TrueForAll(task => task.HasEnded) == true)
            {
                return states;
            }

            if (tasks?.Find(task => task.CanNeverStart) is { } stuck)
            {
                slurm.CancelAll();
                throw new InvalidProblemException(
                    $"Slurm would never start the job ({stuck.Reason}), so it was cancelled. "
                        + $"Ask for less with --time or --mem, or choose another --partition."
                );
            }

            if (cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(pause)))
            {
                slurm.CancelAll();
                cancellation.ThrowIfCancellationRequested();
            }
        }
    }

    private string WriteScript(string work, string folder, TrialId[][] tasks)
    {
        string stem = Path.Join(work, $"batch-{Guid.NewGuid():N}");
        var batch = new SlurmBatch(
            FormatVersion.Current,
            Path.GetFullPath(definitionPath),
            folder,
            [.. tasks.Select(ids => Array.ConvertAll(ids, study.Plan.Key))]
        );
        StoreJson.Write($"{stem}.json", batch, StoreJson.Default.SlurmBatch);
        string command = string.Join(' ', taskCommand.Append($"{stem}.json").Select(ShellText.Quote));
        AtomicFile.WriteText($"{stem}.sh", writer =>
            writer.Write($"#!/bin/sh\nexec {command} \"$SLURM_ARRAY_TASK_ID\"\n")
        );
        return $"{stem}.sh";
    }
}
