using System.Diagnostics;

namespace BiGreedy;

/// <summary>
/// Runs searches and provers side by side in waves of growing length. All tasks of a wave start from the same best point
/// and are merged in a fixed order, so waves that are measured in work give one result on any number of threads.
/// </summary>
internal sealed class Waves(SolveContext context, SolveState state, ISearch search, List<IProver> provers)
{
    private const int SearchesPerWave = 4;
    private const double LongestWave = 2000 * Effort.Millisecond;
    private const double FirstTimedWaveSeconds = 0.1;

    /// <summary>Each prover's own bound. The one with the lowest gets most of the work.</summary>
    private readonly double[] bounds = [.. provers.Select(_ => double.NegativeInfinity)];
    private int searches;

    private bool IsOpen => !state.IsClosed && !context.IsOver;

    private bool IsExact => context.Options.Algorithm == Algorithm.Exact;

    public void Run(double effort)
    {
        RunDefaultBudget(effort);
        if (context.Deadline != Budget.NoDeadline)
        {
            RunUntilDeadline();
            return;
        }

        for (double work = effort; IsExact && IsOpen && provers.Any(prover => !prover.IsFinished); work = Math.Max(effort, Math.Min(2 * work, LongestWave)))
        {
            context.Report("branch and bound", null, state.Best.Value, state.Bound);
            IProver? leader = provers.Where(prover => !prover.IsFinished).MinBy(prover => bounds[provers.IndexOf(prover)]);
            RunForWork(provers, prover => prover == leader ? work : work / 6, work / 64);
        }
    }

    private void RunDefaultBudget(double effort)
    {
        // A short wave first lets an easy problem end early, unless starting a task is itself most of the work.
        double[] shares = search.StartWork(state.Best) < effort / 100 ? [0.1, 0.9] : [1];
        IProver[] quick = [.. provers.Where(prover => prover.Outlook != Outlook.None)];
        if (IsOpen)
        {
            // On its own, a likely proof of a small problem is over before the other tasks would have been compiled.
            RunForWork(quick.Where(prover => prover.Outlook == Outlook.Good), _ => 0.05 * Effort.ForProof(Outlook.Good, effort), searchWork: 0);
        }

        for (int wave = 0; wave < shares.Length && IsOpen; wave++)
        {
            context.Report("search", shares[..wave].Sum(), state.Best.Value, state.Bound);
            RunForWork(quick, prover => shares[wave] * Effort.ForProof(prover.Outlook, effort), shares[wave] * effort);
        }
    }

    private void RunForWork(IEnumerable<IProver> candidates, Func<IProver, double> proverWork, double searchWork)
    {
        Candidate start = state.Best;
        List<Func<CancellationToken, Finding>> tasks = [];
        foreach (IProver prover in candidates.Where(prover => !prover.IsFinished))
        {
            tasks.Add(stop =>
            {
                Finding finding = prover.Run(start, new Budget(proverWork(prover), context.Deadline, 1, stop));
                bounds[provers.IndexOf(prover)] = finding.Bound;
                return finding;
            });
        }

        int count = searchWork > 2 * search.StartWork(start) ? Math.Min(SearchesPerWave, search.UsefulTasks(start, searchWork)) : 0;
        for (int k = 0; k < count; k++)
        {
            int index = searches++;
            tasks.Add(stop => Search(start, index, new Budget(searchWork, context.Deadline, 1, stop)));
        }

        RunAll(tasks, mergeAll: false);
    }

    private void RunUntilDeadline()
    {
        double proverShare = IsExact ? 0.95 : 0.25;
        double limit = context.Options.TimeLimit.GetValueOrDefault().TotalSeconds * Stopwatch.Frequency;
        for (long length = (long)(FirstTimedWaveSeconds * Stopwatch.Frequency); IsOpen; length *= 2)
        {
            long now = Stopwatch.GetTimestamp();
            long end = context.Deadline - now < 3 * length ? context.Deadline : now + length;
            context.Report(IsExact ? "branch and bound" : "search", 1 - ((context.Deadline - now) / limit), state.Best.Value, state.Bound);
            Candidate start = state.Best;
            IProver[] active = [.. provers.Where(prover => !prover.IsFinished)];
            int proversPerThread = (active.Length + context.Threads - 1) / context.Threads;
            long proverTime = (long)(proverShare * (end - now) / Math.Max(1, proversPerThread));
            List<Func<CancellationToken, Finding>> tasks = [];
            foreach (IProver prover in active)
            {
                tasks.Add(stop => prover.Run(start, new Budget(double.PositiveInfinity, Math.Min(end, Stopwatch.GetTimestamp() + proverTime), 1, stop)));
            }

            for (int k = 0; k < context.Threads; k++)
            {
                int index = searches++;
                tasks.Add(stop => Search(start, index, new Budget(double.PositiveInfinity, end, 1, stop)));
            }

            RunAll(tasks, mergeAll: true);
        }
    }

    private Finding Search(Candidate start, int index, Budget budget) => new(
        budget.Spend(0) ? search.Improve(start, index, Seeds.Stream(context.Options.Seed, "search", index), value => state.Gap.IsClosed(state.Bound, value), budget) : start,
        double.PositiveInfinity);

    /// <summary>A task that closes the gap stops those after it, whose findings are dropped so that timing cannot matter.</summary>
    private void RunAll(List<Func<CancellationToken, Finding>> tasks, bool mergeAll)
    {
        var findings = new Finding?[tasks.Count];
        CancellationTokenSource[] stops = [.. tasks.Select(_ => CancellationTokenSource.CreateLinkedTokenSource(context.Cancellation))];
        try
        {
            Workers.ForEach(tasks.Count, context.Threads, k =>
            {
                Finding? finding = findings[k] = stops[k].IsCancellationRequested ? null : tasks[k](stops[k].Token);
                if (finding is not null && state.Gap.IsClosed(Math.Min(state.Bound, finding.Bound), finding.Best.Value))
                {
                    Array.ForEach(stops[(mergeAll ? 0 : k + 1)..], stop => stop.Cancel());
                }
            });
        }
        finally
        {
            Array.ForEach(stops, stop => stop.Dispose());
        }

        foreach (Finding finding in findings.OfType<Finding>().TakeWhile(_ => !state.IsClosed))
        {
            state.Offer(finding.Best);
            state.Prove(finding.Bound);
        }
    }
}
