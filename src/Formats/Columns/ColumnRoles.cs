using System.Globalization;

namespace BiGreedy.Formats;

internal enum Role
{
    /// <summary>Numbers of the problem.</summary>
    Data,

    /// <summary>The names of the items, or of one end of the edges.</summary>
    Label,
    Id,
    Weight,
    Class,

    /// <summary>Costs or groups.</summary>
    Constraint,
    Ignored,
}

/// <summary>
/// Gives each column of a table one role, and says so in the summary. Flags decide first, then the header's words,
/// then what the cells hold, and last the position. A column is open until it has its role.
/// </summary>
internal sealed class ColumnRoles
{
    private readonly Role?[] roles;
    private readonly List<string> uses = [];
    private readonly Place header;

    /// <summary>Starts with the columns that --ignore names set aside. Faults of a flag point at the header.</summary>
    public ColumnRoles(IReadOnlyList<Column> columns, Place header, ProblemOptions options)
    {
        (All, this.header, roles) = (columns, header, new Role?[columns.Count]);
        foreach (string name in Listed(options.Ignore))
        {
            Give(Find(name) ?? throw NoSuchColumn(name), Role.Ignored);
        }
    }

    public IReadOnlyList<Column> All { get; }

    public List<Column> Open => [.. All.Where(IsOpen)];

    public bool IsOpen(Column column) => roles[column.Index] is null;

    public List<Column> With(Role role) => [.. All.Where(column => roles[column.Index] == role)];

    /// <summary>Gives a role, and for the summary the use, as in "cost from 'volume'".</summary>
    public Column Give(Column column, Role role, string? use = null)
    {
        roles[column.Index] = role;
        if (use is not null)
        {
            bool speaksForItself = HeaderWords.Normalize(column.Name ?? "") == HeaderWords.Normalize(use);
            uses.Add(speaksForItself ? column.Title : $"{use} from {column.Title}");
        }

        return column;
    }

    /// <summary>Takes columns as data, and for the summary says as what.</summary>
    public void Use(IReadOnlyList<Column> columns, string use)
    {
        foreach (Column column in columns)
        {
            Give(column, Role.Data);
        }

        uses.AddRange(columns.Count == 0 ? [] : [$"{use} from {Titles(columns)}"]);
    }

    public List<Column> UseTheRest(string use)
    {
        List<Column> rest = Open;
        Use(rest, use);
        return rest;
    }

    /// <summary>The column that a flag names, by the header's word or by its number from 1.</summary>
    public Column? Find(string name)
    {
        string key = NameKey.Of(name);
        bool isNumber = int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number);
        return Named(StringComparison.Ordinal)
            ?? Named(StringComparison.OrdinalIgnoreCase)
            ?? (isNumber ? All.ElementAtOrDefault(number - 1) : null);

        Column? Named(StringComparison comparison) =>
            All.FirstOrDefault(column => column.Name is { } word && NameKey.Of(word).Equals(key, comparison));
    }

    /// <summary>The names in a flag's list, or in the file that it names, one on each line.</summary>
    public string[] Listed(string? list)
    {
        const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        if (list is null || Find(list) is not null)
        {
            return list is null ? [] : [list];
        }

        if (!File.Exists(list))
        {
            return list.Split(',', Tidy);
        }

        using var file = InputFile.Open(list);
        return file.OpenText().ReadToEnd().TrimStart('\uFEFF').Split(['\r', '\n'], Tidy);
    }

    /// <summary>Gives a role to the column that a flag names.</summary>
    public Column Claim(string name, Role role, string? use)
    {
        Column column = Find(name) ?? throw NoSuchColumn(name);
        if (column.Type is ColumnType.Vectors or ColumnType.Other)
        {
            throw header.Fault($"The column {column.Title} has no single number or text in each cell. Name another.");
        }

        return IsOpen(column)
            ? Give(column, role, use)
            : throw header.Fault($"Two options name the column {column.Title}. Give it to one of them.");
    }

    /// <summary>Says what was used and what was set aside, unless a table without a header was used whole.</summary>
    public void Describe(List<string> notes)
    {
        List<Column> aside = [.. All.Where(column => roles[column.Index] is null or Role.Id or Role.Ignored)];
        bool isPlain = All.All(column => column.Name is null && roles[column.Index] == Role.Data);
        notes.AddRange(isPlain || uses.Count == 0 ? [] : [$"took {string.Join(", ", uses)}"]);
        notes.AddRange(aside.Count == 0 ? [] : [$"set aside {SafeText.List(aside.Select(column => column.Title))}"]);
    }

    private static string Titles(IReadOnlyList<Column> columns)
    {
        bool isRun = columns.Count > 2 && columns.Select((column, k) => column.Index - k).Distinct().Count() == 1;
        return isRun
            ? $"{columns[0].Title} to {columns[^1].Title}"
            : SafeText.List(columns.Select(column => column.Title));
    }

    private InputException NoSuchColumn(string name)
    {
        string[] names = [.. All.Select(column => column.Name).OfType<string>().Where(word => word.Length > 0)];
        string remedy =
            names.Length > 0 ? Suggestion.For(name, names) : $"Give a column's number, from 1 to {All.Count}.";
        return header.Fault($"There is no column {SafeText.Quoted(name)}. {remedy}");
    }
}
