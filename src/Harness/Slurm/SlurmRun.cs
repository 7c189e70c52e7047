using System.Diagnostics;
using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>
/// Submits a study's missing trials as job arrays, one after another, and gathers what the tasks stored in the shared
/// folder.
/// </summary>
internal sealed class SlurmRun
{
    /// <summary>
    /// Sites commonly let a user have some hundreds of jobs in the queue, and other work needs room too.
    /// </summary>
    public const int DefaultMaxTasks = 200;

    /// <summary>How often a command that met an outage is tried.</summary>
    private const int Attempts = 3;

    /// <summary>
    /// NFS may hide a new file for a minute. This is how long a task that did not fail is waited for.
    /// </summary>
    private static readonly TimeSpan LatestRecord = TimeSpan.FromSeconds(90);

    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private readonly StudyPlan plan;
    private readonly ResultFolder store;
    private readonly SlurmOptions options;
    private readonly Action<string> tell;
    private readonly string work;
    private readonly SlurmClient slurm;
    private readonly SlurmWatch watch;
    private int tasksPerArray;

    public SlurmRun(
        StudyPlan plan,
        ResultFolder store,
        SlurmOptions options,
        Action<string> tell,
        CancellationToken cancellation
    )
    {
        (this.plan, this.store, this.options, this.tell) = (plan, store, options, tell);
        tasksPerArray = options.MaxTasks ?? Math.Max(DefaultMaxTasks, options.Concurrency ?? 0);
        work = Path.Join(store.Folder, "slurm");
        AtomicFile.CreateFolder(work);
        slurm = new SlurmClient(JobNameOf(store.Folder), work, cancellation);
        watch = new SlurmWatch(slurm, tell, cancellation);
    }

    /// <summary>
    /// From the folder, however it is spelled, so that a run whose submitter was killed finds its tasks.
    /// </summary>
    public static string JobNameOf(string folder) =>
        $"bigreedy-{Fingerprints.Of(WithoutLinks(Path.GetFullPath(folder)))}";

    /// <param name="taskCommand">The words that run one task, before the batch file and the task's index.</param>
    /// <param name="progress">Told as tasks end.</param>
    public void Run(string[] taskCommand, IProgress<StudyProgress> progress)
    {
        try
        {
            watch.Wait(null, _ => { }, () => plan.All().All(id => !store.Records.IsMissing(id)));
            if (store.FindMissing() is [_, ..] missing)
            {
                TrialId[][] tasks = Tasks(missing);
                missing.ForEach(store.Records.ForgetFailure);
                RunArrays(WriteScript(taskCommand, tasks), tasks, progress);
            }
        }
        catch (OperationCanceledException)
        {
            slurm.CancelAll();
            throw;
        }
    }

    private static string WithoutLinks(string path)
    {
        var folder = new DirectoryInfo(Path.TrimEndingDirectorySeparator(path));
        if (folder.Parent is not { } parent)
        {
            return folder.FullName;
        }

        folder = new DirectoryInfo(Path.Join(WithoutLinks(parent.FullName), folder.Name));
        return folder.LinkTarget is null
            ? folder.FullName
            : WithoutLinks(folder.ResolveLinkTarget(true)?.FullName ?? path);
    }

    /// <summary>
    /// The trials of one instance go to one task. Past the cluster's limit, a task takes several instances.
    /// </summary>
    private TrialId[][] Tasks(List<TrialId> missing)
    {
        IGrouping<(int, int), TrialId>[] instances = [.. missing.GroupBy(id => (id.Problem, id.Trial))];
        int limit = ArrayLimit();
        return
        [
            .. instances
                .Chunk((instances.Length + limit - 1) / limit)
                .Select(chunk => chunk.SelectMany(instance => instance).ToArray()),
        ];
    }

    private int ArrayLimit()
    {
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            try
            {
                return slurm.ArrayLimit();
            }
            catch (SlurmException)
            {
                watch.Pause(Pause);
            }
        }

        tell($"Slurm did not tell its MaxArraySize, so the usual {SlurmClient.UsualArrayLimit} is assumed.");
        return SlurmClient.UsualArrayLimit;
    }

    private void RunArrays(string script, TrialId[][] tasks, IProgress<StudyProgress> progress)
    {
        int total = tasks.Sum(task => task.Length);
        for (int first = 0; first < tasks.Length; )
        {
            tasksPerArray = Math.Min(tasksPerArray, tasks.Length - first);
            string job = Submit(script, first);
            int done = tasks[..first].Sum(task => task.Length);
            var submitted = Enumerable.Range(first, tasksPerArray).ToDictionary(index => index, index => tasks[index]);
            Dictionary<int, string> states = watch.Wait(
                job,
                ended =>
                    progress.Report(
                        new StudyProgress(
                            done + ended.Sum(index => submitted.GetValueOrDefault(index)?.Length ?? 0),
                            total
                        )
                    ),
                () => Unrecorded(submitted).Count == 0
            );
            Gather(job, submitted, states);
            first += tasksPerArray;
            progress.Report(new StudyProgress(tasks[..first].Sum(task => task.Length), total));
        }
    }

    /// <summary>Halves the array until the user's limit lets it in, which leaves each task as long as it was.</summary>
    private string Submit(string script, int first)
    {
        for (int outages = 0; ; )
        {
            try
            {
                return slurm.Submit(script, first, tasksPerArray, options);
            }
            catch (SlurmException refusal) when (refusal.IsSubmitLimit && tasksPerArray > 1)
            {
                tell(
                    $"Slurm refused {tasksPerArray} tasks at once, so {tasksPerArray / 2} are tried. "
                        + $"--max-tasks sets that number."
                );
                tasksPerArray /= 2;
            }
            catch (SlurmException failure) when (failure.IsOutage && ++outages < Attempts)
            {
                // The job may have arrived all the same. It is waited for, and a second one skips what it stored.
                watch.Pause(Pause);
                watch.Wait(null, _ => { }, () => false);
            }
        }
    }

    private List<(int Index, TrialId Id)> Unrecorded(Dictionary<int, TrialId[]> tasks)
    {
        store.Records.ListKeys();
        return
        [
            .. tasks
                .SelectMany(task => task.Value, (task, id) => (task.Key, id))
                .Where(trial => store.Records.Load(trial.id) is null),
        ];
    }

    private void Gather(string job, Dictionary<int, TrialId[]> tasks, Dictionary<int, string> states)
    {
        bool IsAnyLate() =>
            Unrecorded(tasks).Exists(trial => states.GetValueOrDefault(trial.Index) is null or "COMPLETED");
        if (IsAnyLate())
        {
            tell($"Slurm job {job} has ended, and some of its records are yet to show on this machine.");
            for (var waited = Stopwatch.StartNew(); waited.Elapsed < LatestRecord && IsAnyLate(); )
            {
                watch.Pause(Pause);
            }
        }

        foreach ((int index, TrialId id) in Unrecorded(tasks))
        {
            string ending = states.TryGetValue(index, out string? state) ? $"ended as {state}" : "ended";
            store.Records.PresumeFailed(
                id,
                $"Slurm task {job}_{index} {ending} before this trial finished. "
                    + $"Its log, if it started, is slurm/{job}_{index}.log."
            );
        }
    }

    private string WriteScript(string[] taskCommand, TrialId[][] tasks)
    {
        string stem = Path.Join(work, $"batch-{Guid.NewGuid():N}");
        var batch = new SlurmBatch(
            FormatVersion.Current,
            Path.Join(plan.DefinitionFolder, plan.DefinitionFile),
            store.Folder,
            plan.Algorithms,
            [.. tasks.Select(ids => Array.ConvertAll(ids, plan.Key))]
        );
        StoreJson.Write($"{stem}.json", batch, StoreJson.Default.SlurmBatch);
        string command = string.Join(' ', taskCommand.Append($"{stem}.json").Select(ShellText.Quote));
        AtomicFile.WriteText($"{stem}.sh", writer =>
            writer.Write($"#!/bin/sh\nexec {command} \"$SLURM_ARRAY_TASK_ID\"\n")
        );
        return $"{stem}.sh";
    }
}
