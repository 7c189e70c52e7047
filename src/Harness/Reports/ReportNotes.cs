using System.Net;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using BiGreedy.Formats;

namespace BiGreedy.Harness;

/// <summary>The end of a report: how to read it, and how to reproduce it.</summary>
internal static class ReportNotes
{
    private const string Reading = """
        <li>Within a trial, every algorithm gets the same instance and seed. The harness computes each value itself.
        Only built-in algorithms have bounds.</li>
        <li>± 95% is half the width of Student's t interval. For paired differences it holds for all of a problem's
        pairs at once (Bonferroni), and p is adjusted by Holm's method. Trials that give one value on one instance are
        no sample, and get neither.</li>
        <li>Values within one part in 10<sup>9</sup> tie. Best counts the trials that tie the best known value. Ranks
        are by value within a trial, and ties share them.</li>
        <li>The overview weighs every trial alike, and takes those that all algorithms have ended. A profile shows the
        share of them that end within a gap, or that reach a gap within a factor of the fastest algorithm's time.</li>
        <li>An anytime curve is the median over the trials of the best so far, in a band between the quartiles. It
        starts once half of the trials have a point, and its marker is at its last step. A bound that is within 0.01%
        is drawn at that level.</li>
        <li>Boxes show quartiles. Whiskers end at the last value within 1.5 box lengths.</li>
        """;

    private static readonly JsonWriterOptions Readable = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Of(StudyRecords results, Manifest manifest)
    {
        string trials = SafeText.Count(manifest.Trials, "trial");
        string file = Report.Text(manifest.DefinitionFile);
        return $"""
            <h2 id="reading">How to read it</h2>
            <ul>
            {Reading}
            <li>{Report.Text(Timing(results, manifest))}</li>
            </ul>
            <h2 id="reproduce">How to reproduce it</h2>
            <p>Run by BiGreedy {Report.Text(manifest.ProductVersion)} with seed {manifest.Seed} and {trials}.</p>
            <ul>
            {string.Join('\n', Origins(results, manifest).Select(origin => $"<li>{Report.Text(origin)}</li>"))}
            </ul>
            <p>Save the definition below beside the files that it names, and run:</p>
            <pre>bigreedy run {Report.Text(ShellText.Quote(manifest.DefinitionFile))}</pre>
            <details><summary>{file}</summary><pre>{WebUtility.HtmlEncode(
                Indented(manifest.Definition)
            )}</pre></details>
            """;
    }

    private static string Timing(StudyRecords results, Manifest manifest)
    {
        // A manifest without machines is from a release that neither warmed up nor limited a command's threads.
        if (manifest.Machines is null)
        {
            return "Seconds are medians. They may include compiling, and a command's include starting it.";
        }

        string[] selfTimed =
        [
            .. results
                .Results.Where(result => result.Details.ProcessSeconds is not null)
                .Select(result => result.Record.Algorithm)
                .Distinct(),
        ];
        return "Seconds are medians on one thread. A command's include starting it, unless it reports its own"
            + (selfTimed.Length > 0 ? $", as for {SafeText.List(selfTimed)}." : ".");
    }

    private static IEnumerable<string> Origins(StudyRecords results, Manifest manifest)
    {
        string[] outputs =
        [
            .. results
                .Results.SelectMany(result =>
                    result.Details.NamedFiles?.Where(file => file.Value == TrialDetails.Written) ?? []
                )
                .Select(file => SafeText.Quoted(file.Key))
                .Distinct(),
        ];
        return MachineUse
            .Of(results.Results)
            .Select(use => $"{SafeText.Count(use.Records, "record")} from {use.Runtime}; {use.Processor}.")
            .DefaultIfEmpty($"{manifest.Runtime}; {manifest.Processor}.")
            .Concat(
                outputs.Length > 0
                    ? [$"Taken as a command's output, on which no record depends: {SafeText.List(outputs)}."]
                    : []
            );
    }

    private static string Indented(JsonElement definition)
    {
        using var bytes = new MemoryStream();
        using (var writer = new Utf8JsonWriter(bytes, Readable))
        {
            definition.WriteTo(writer);
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }
}
