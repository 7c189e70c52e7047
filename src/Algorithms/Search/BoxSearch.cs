namespace BiGreedy;

/// <summary>Local search on cursors: annealing, perturbation and restarts in turn, each finished by ascent.</summary>
internal sealed class BoxSearch(Objective objective, Box box) : ISearch
{
    /// <summary>Above this size, a whole pass for each kick makes perturbation much slower than annealing.</summary>
    private const int PerturbationVariables = 400;
    private const int PassesBetweenGradientSteps = 30;

    private readonly bool allAtEnds = Enumerable.Range(0, box.Dimension).All(objective.PeaksAtEnd);

    public double StartWork(Candidate start) => 2 * objective.Rates.Value;

    public int UsefulTasks(Candidate start, double work) => work > 200 * objective.Rates.Pass(box.Dimension) || objective.CallsUserCode ? int.MaxValue : 2;

    public Candidate Improve(Candidate start, int task, Xoshiro random, Predicate<double> isOptimal, Budget budget)
    {
        bool anneals = box.Dimension > PerturbationVariables || task % 4 == 1 || (allAtEnds && task % 4 == 3);
        Candidate from = !anneals && task % 4 >= 2 ? Restart(random, budget) : start;
        var walker = new Walker(objective, box, from, budget);
        return start.Or(anneals ? Annealing.Run(walker, random, isOptimal) : Perturbation.Run(walker, random, isOptimal));
    }

    /// <summary>Climbs to a local optimum. Where coordinate ascent crawls along a ridge, quasi-Newton steps follow it.</summary>
    public Candidate Polish(Candidate start, Budget budget)
    {
        var walker = new Walker(objective, box, start, budget);
        while (!walker.Ascend(Walker.Fine, PassesBetweenGradientSteps) && !budget.IsSpent)
        {
            if (!allAtEnds)
            {
                QuasiNewton.Climb(walker);
            }
        }

        return start.Or(walker.Snapshot());
    }

    private Candidate Restart(Xoshiro random, Budget budget)
    {
        if (!objective.HasExactSlices || objective.UpperCorner != UpperCorner.Accurate)
        {
            return Candidate.At(objective, random.PointIn(box));
        }

        SweepResult sweep = new Sweep(objective, new DrDoubleGreedyRule(), null).Run(box, random.Permutation(box.Dimension), random, budget);
        return new Candidate(sweep.X, sweep.Value);
    }
}
