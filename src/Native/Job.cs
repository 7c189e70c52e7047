using BiGreedy.Formats;

namespace BiGreedy.Native;

/// <summary>One call from another language, from its request to its reply.</summary>
internal sealed class Job(byte[] text) : IDisposable
{
    private static int running;

    private readonly CancellationTokenSource cancellation = new();
    private readonly ManualResetEventSlim ended = new();
    private Request? request;
    private bool hasBegun;

    public Reply Reply { get; private set; }

    public long Run()
    {
        hasBegun = true;
        Execute();
        return Reply.Length;
    }

    /// <summary>
    /// Some steps of a solve cannot be interrupted. They run on another thread, so that the caller can leave at any time.
    /// </summary>
    public long Wait(int milliseconds)
    {
        if (!hasBegun)
        {
            if (IsBrief())
            {
                return Run();
            }

            hasBegun = true;
            Handover.Start(Execute);
            Handover.StayAwakeFor(() => ended.IsSet);
        }

        return ended.Wait(milliseconds) ? Reply.Length : 0;
    }

    /// <summary>A job that has not begun never will, since its caller's function may be gone.</summary>
    public void Cancel()
    {
        cancellation.Cancel();
        if (!hasBegun)
        {
            (hasBegun, Reply) = (true, Reply.Of(new OperationCanceledException()));
            ended.Set();
        }
    }

    public void Dispose() => cancellation.Dispose();

    private void Execute()
    {
        Interlocked.Increment(ref running);
        try
        {
            Reply = Answer(request ??= new Request(text));
        }
        catch (Exception exception)
        {
            Reply = Reply.Of(exception);
        }

        request = null;
        if (Interlocked.Decrement(ref running) == 0)
        {
            Memory.ReleaseLeftovers();
        }

        ended.Set();
    }

    /// <summary>A faulty request is brief: running it gives the reply that says why.</summary>
    private bool IsBrief()
    {
        try
        {
            return text.Length <= Request.BriefBytes && (request = new Request(text)).IsBrief;
        }
        catch (Exception)
        {
            return true;
        }
    }

    private Reply Answer(Request asked)
    {
        if (asked.WantsDescription)
        {
            return Reply.Of(Description.Write);
        }

        Problem problem = asked.ReadProblem();
        Solution solution = asked.Solving.Solve(
            problem,
            asked.Source,
            new Abandoning(cancellation.Token),
            cancellation.Token
        );
        if (!cancellation.IsCancellationRequested)
        {
            asked.Solving.WriteFiles(problem, solution);
        }

        return Reply.Of(problem, solution);
    }

    /// <summary>Nobody waits for a cancelled job's answer, so it is not completed, valued and ranked.</summary>
    private sealed class Abandoning(CancellationToken cancellation) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => cancellation.ThrowIfCancellationRequested();
    }
}
