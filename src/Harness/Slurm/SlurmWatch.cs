using System.Diagnostics;

namespace BiGreedy.Harness;

/// <summary>
/// Follows a folder's tasks through the queue, rides out the controller's outages, and says why they wait.
/// </summary>
internal sealed class SlurmWatch(SlurmClient slurm, Action<string> tell, CancellationToken cancellation)
{
    /// <summary>Polls grow further apart by this factor, since each is a call to the cluster's controller.</summary>
    private const double PauseGrowth = 1.15;

    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(0.5);
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(30);

    /// <summary>Tasks run on while the controller is away, so only with none submitted is it soon given up.</summary>
    private static readonly TimeSpan PatienceWithoutJob = TimeSpan.FromMinutes(2),
        PatienceWithJob = TimeSpan.FromHours(24);

    /// <summary>
    /// After this long a job's reason is no longer provisional, and even an ordinary wait is mentioned.
    /// </summary>
    private static readonly TimeSpan QuietWait = TimeSpan.FromSeconds(20);

    private readonly HashSet<string> told = [];

    /// <summary>Waits until no task of the folder can still run.</summary>
    /// <param name="job">The job that was just submitted, if any.</param>
    /// <param name="onEnded">Is given the indexes of its tasks that have ended.</param>
    /// <param name="isAllStored">Whether every trial has its record, so that an outage need not be waited out.</param>
    /// <returns>The states in which the job's tasks were seen to end.</returns>
    public Dictionary<int, string> Wait(string? job, Action<IEnumerable<int>> onEnded, Func<bool> isAllStored)
    {
        Dictionary<int, string> states = [];
        (var waited, var sinceAnswer) = (Stopwatch.StartNew(), Stopwatch.StartNew());
        for (
            TimeSpan pause = FirstPause;
            ;
            pause = PauseGrowth * pause < LongestPause ? PauseGrowth * pause : LongestPause
        )
        {
            try
            {
                List<SlurmTask> tasks = Look(job);
                sinceAnswer.Restart();
                tasks
                    .FindAll(task => task.Job == job && task.HasEnded)
                    .ForEach(task => states[task.Index] = task.State);
                onEnded(states.Keys);
                if (tasks.TrueForAll(task => task.HasEnded))
                {
                    return states;
                }

                Explain(tasks, job, isLongWait: waited.Elapsed > QuietWait);
            }
            catch (SlurmException failure)
                when (sinceAnswer.Elapsed < (job is null ? PatienceWithoutJob : PatienceWithJob))
            {
                if (isAllStored())
                {
                    return states;
                }

                TellOnce(
                    $"Slurm does not answer ({failure.Cause.TrimEnd('.')}). Any tasks run on, and it is asked again."
                );
            }

            Pause(pause);
        }
    }

    public void Pause(TimeSpan time)
    {
        cancellation.WaitHandle.WaitOne(time);
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>An empty answer is no proof that a job has ended: a site's settings can hide it from squeue.</summary>
    private List<SlurmTask> Look(string? job)
    {
        List<SlurmTask> tasks = slurm.Tasks();
        return job is null || tasks.Exists(task => task.Job == job) ? tasks : [.. tasks, .. slurm.TasksOf(job)];
    }

    private void Explain(List<SlurmTask> tasks, string? job, bool isLongWait)
    {
        if (tasks.Find(task => task.CanNeverStart && (isLongWait || !task.HasProvisionalReason)) is { } stuck)
        {
            slurm.CancelAll();
            throw new InvalidProblemException(
                $"Slurm would never start job {stuck.Job} ({stuck.Reason}), so it was cancelled. "
                    + $"Ask for less with --time, --mem or --cpus-per-task, or choose another --partition."
            );
        }

        foreach (
            SlurmTask task in tasks
                .Where(task => !task.HasEnded)
                .DistinctBy(task => (task.Job, task.State, task.Reason))
        )
        {
            if (task.Job != job)
            {
                TellOnce($"Waiting for Slurm job {task.Job}, which an earlier run left in this folder.");
            }

            if (task.IsPending && (isLongWait || !task.IsInLine))
            {
                string remedy = task.AsksTooMuch
                    ? "That limit does not lift by itself: "
                        + "press Ctrl-C, and ask for less, or for another --qos or --account."
                    : "Ctrl-C cancels it.";
                TellOnce($"Slurm job {task.Job} is pending, for the reason {task.Reason}. {remedy}");
            }
        }
    }

    private void TellOnce(string message)
    {
        if (told.Add(message))
        {
            tell(message);
        }
    }
}
