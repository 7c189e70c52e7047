using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>One trial of a study, made again from the definition that its folder keeps. No record is changed.</summary>
internal sealed class Replay
{
    private readonly StudyPlan recorded;
    private readonly StudySetup study;
    private readonly TrialId id;
    private readonly TrialId recordedId;

    /// <param name="recorded">The plan that the trial belongs to.</param>
    /// <param name="trial">Its place there.</param>
    /// <param name="definitionFolder">Where the definition's paths start.</param>
    /// <param name="runsAlgorithm">Whether more than the instance is wanted.</param>
    public Replay(StudyPlan recorded, TrialId trial, string definitionFolder, bool runsAlgorithm)
    {
        (this.recorded, recordedId) = (recorded, trial);
        (Variant problem, Variant algorithm) = (recorded.Problems[trial.Problem], recorded.Algorithms[trial.Algorithm]);
        string path = Path.Join(definitionFolder, recorded.DefinitionFile);
        string definition = Reduced(recorded.Definition, problem.Group, runsAlgorithm ? algorithm.Group : null);
        using var file = new InputFile(new MemoryStream(Encoding.UTF8.GetBytes(definition)), path);
        study = DefinitionReader.Read(
            file,
            new()
            {
                Seed = recorded.Seed,
                Size = recorded.Size,
                IsAlreadyChecked = true,
            }
        );
        id = study.Plan.Find(problem.Name, runsAlgorithm ? algorithm.Name : study.Plan.Algorithms[0].Name, trial.Trial)
            ?? throw file.Place.Fault("The definition no longer has this trial. Run the study again.");
    }

    public long Seed => study.Plan.SeedFor(id, "solver");

    /// <summary>Whether the problem's files, and BiGreedy itself, are those that made the record.</summary>
    public bool HasSameProblem =>
        study.Plan.Problems[id.Problem].Fingerprint == recorded.Problems[recordedId.Problem].Fingerprint;

    /// <summary>Whether the algorithm, and a command's files, are.</summary>
    public bool HasSameAlgorithm
    {
        get
        {
            (Variant now, Variant then) = (
                study.Plan.Algorithms[id.Algorithm],
                recorded.Algorithms[recordedId.Algorithm]
            );
            return Enumerable
                .Range(2, recorded.Algorithms.Count)
                .Select(now.Repeated)
                .Prepend(now)
                .Any(listed => listed.Fingerprint == then.Fingerprint);
        }
    }

    public void WriteInstance(string path) =>
        InstanceJson.Write(path, study.Problems[id.Problem].Create(study.Plan.SeedFor(id, "instance")).Objective);

    public TrialResult Run(TrialView view, CancellationToken cancellation) =>
        new TrialRunner(study, threads: 1, null, cancellation) { View = view }.Attempt(id, scratchFolder: "");

    /// <summary>Only the entries needed, so that another's missing file or C# code is no obstacle.</summary>
    private static string Reduced(JsonElement definition, string problem, string? algorithm)
    {
        var options = new JsonNodeOptions { PropertyNameCaseInsensitive = true };
        if (
            JsonNode.Parse(
                definition.GetRawText(),
                options,
                new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }
            )
            is not JsonObject root
        )
        {
            return definition.GetRawText();
        }

        (root["problems"] as JsonArray)?.RemoveAll(entry => !Names(entry, problem));
        if (algorithm is null)
        {
            root["algorithms"] = new JsonArray("auto");
        }
        else
        {
            (root["algorithms"] as JsonArray)?.RemoveAll(entry => !Names(entry, algorithm));
        }

        return root.ToJsonString();
    }

    private static bool Names(JsonNode? entry, string group)
    {
        if (entry is not JsonObject members)
        {
            return entry?.ToString() == group;
        }

        return (members["name"] ?? members["algorithm"]) is { } name
            ? name.ToString() == group
            : group.Equals(
                members["generator"]?.ToString() ?? Path.GetFileNameWithoutExtension(members["file"]?.ToString()),
                StringComparison.OrdinalIgnoreCase
            );
    }
}
