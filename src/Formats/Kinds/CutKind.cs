namespace BiGreedy.Formats;

/// <summary>A graph's cut, or the Ising model on it.</summary>
internal sealed class CutKind() : GraphKind("cut")
{
    public override string Example => "edges.txt --time-limit 10";

    public override IReadOnlyList<(string Name, string Help)> Options =>
        [("mean-field", "Maximise the Ising model's ELBO."), Fractional, .. base.Options];

    public override Reading Read(InputFile file, ProblemOptions options)
    {
        GraphData data = GraphReader.Read(file, options, directionMatters: false, usesLoops: false);
        if (data.Graph.IsDirected)
        {
            file.Notes.Add("an arc counts whichever way it crosses the cut");
        }

        var labels = new AnswerLabels { Variables = null, SetValue = "cut weight" };
        return options.MeanField
            ? ReadingOf(
                data,
                () => MeanFieldObjective.Ising(data.Graph),
                labels with
                {
                    Value = "ELBO",
                    Variables = "marginals",
                }
            )
            : ReadingOf(data, () => new CutObjective(data.Graph), labels);
    }

    public override string Write(OutputFile file, ObjectiveData data, Box box)
    {
        file.WriteGraph(data.Get<Graph>("edges"));
        return data.Get<bool>("mean_field") ? "--mean-field" : "";
    }
}
