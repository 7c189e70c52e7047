namespace BiGreedy.Formats;

/// <summary>The formats that are refused by name. A line that converts one must keep the problem as it is.</summary>
internal static class ForeignFormats
{
    private const string InPython = "Convert it in Python: ";

    /// <summary>
    /// HiGHS keeps the lower triangle, by columns. Rows and whole numbers must not be dropped in silence.
    /// </summary>
    private const string ThroughHighs =
        "import highspy, json, numpy as np; h = highspy.Highs(); h.readModel(FILE); m = h.getModel(); "
        + "p, q = m.lp_, m.hessian_; assert not p.num_row_ and not any(map(int, p.integrality_)), \"not a box\"; "
        + "s = -int(p.sense_); j = np.repeat(range(q.dim_), np.diff(q.start_)).tolist(); "
        + "json.dump({\"hessian\": {\"rows\": q.index_, \"columns\": j, "
        + "\"values\": [s * v * (1 + (a != b)) for a, b, v in zip(q.index_, j, q.value_)]}, "
        + "\"linear\": [s * c for c in p.col_cost_], \"constant\": s * p.offset_, "
        + "\"lower\": p.col_lower_, \"upper\": p.col_upper_, \"names\": p.col_names_}, open(\"qp.json\", \"w\"))";

    private const string AsMaximum = "A minimum becomes the maximum of its negative. ";

    /// <summary>The format's digits say whether edges have weights, and how many numbers stand before them.</summary>
    private const string ThroughAwk =
        "awk '/^%/ { next } !n++ { w = $3 % 10; s = int($3 / 100) + int($3 / 10) % 10 * ($4 ? $4 : 1); next } "
        + "{ for (i = s + 1; i <= NF; i += 1 + w) print n - 1, $i, (w ? $(i + 1) : 1) }' PATH > edges.txt";

    public static ForeignFormat Gml { get; } = new("GML", Networkx("nx.read_gml(FILE)"), ".gml");

    public static ForeignFormat GmlWithoutLabels { get; } = new("GML", Networkx("nx.read_gml(FILE, label=\"id\")"));

    public static ForeignFormat GraphMl { get; } = new("GraphML", Networkx("nx.read_graphml(FILE)"), ".graphml");

    public static ForeignFormat Gexf { get; } = new("GEXF", Networkx("nx.read_gexf(FILE)"), ".gexf");

    public static ForeignFormat Pajek { get; } = new("a Pajek network", Networkx("nx.read_pajek(FILE)"), ".net");

    public static ForeignFormat Dot { get; } =
        new("Graphviz DOT", Networkx("nx.nx_pydot.read_dot(FILE)"), ".dot", ".gv");

    public static ForeignFormat Graph6 { get; } = new("graph6", Networkx("nx.read_graph6(FILE)"), ".g6");

    public static ForeignFormat Sparse6 { get; } = new("sparse6", Networkx("nx.read_sparse6(FILE)"), ".s6");

    public static ForeignFormat Metis { get; } =
        new("a METIS graph", $"Convert it in a shell: {ThroughAwk}", ".graph", ".metis");

    public static ForeignFormat AdjacencyList { get; } =
        new("an adjacency list", Networkx("nx.read_adjlist(FILE)"), ".adjlist", ".adj");

    public static ForeignFormat MultilineAdjacencyList { get; } =
        new("a multiline adjacency list", Networkx("nx.read_multiline_adjlist(FILE)"));

    public static ForeignFormat NodeLink { get; } = GraphInJson("node-link JSON", "node_link_graph", WithEitherKey);

    public static ForeignFormat AdjacencyJson { get; } = GraphInJson("adjacency JSON", "adjacency_graph", "d");

    public static ForeignFormat Cytoscape { get; } = GraphInJson("Cytoscape JSON", "cytoscape_graph", "d");

    public static ForeignFormat OtherGraph { get; } =
        new(
            "a graph as a drawing, or in the format of LEDA, UCINET, GUESS or yEd",
            "Export it as a table with the columns source, target and weight.",
            ".gw",
            ".dl",
            ".gdf",
            ".tgf"
        );

    public static ForeignFormat Lp { get; } = new("the LP format", AsMaximum + InPython + ThroughHighs, ".lp");

    public static ForeignFormat Mps { get; } =
        new("the MPS format", AsMaximum + InPython + ThroughHighs, ".mps", ".qps");

    public static ForeignFormat Qplib { get; } =
        new(
            "the QPLIB format",
            $"Take the same instance's .lp file from that library. {AsMaximum}{InPython}"
                + ThroughHighs.Replace("FILE", "\"instance.lp\"", StringComparison.Ordinal),
            ".qplib"
        );

    public static ForeignFormat Qubo { get; } = QuboThatCountsPairs("once", times: 1);

    public static ForeignFormat BiqMacQubo { get; } = QuboThatCountsPairs("twice, as Biq Mac does", times: 2);

    public static ForeignFormat Parquet { get; } = new("Parquet", Pandas("pd.read_parquet(FILE)"), ".parquet");

    public static ForeignFormat Feather { get; } = new("Feather", Pandas("pd.read_feather(FILE)"), ".feather");

    public static ForeignFormat Orc { get; } = new("ORC", Pandas("pd.read_orc(FILE)"), ".orc");

    public static ForeignFormat Stata { get; } = new("a Stata file", Pandas("pd.read_stata(FILE)"), ".dta");

    public static ForeignFormat Xml { get; } = new("XML", Pandas("pd.read_xml(FILE)"), ".xml");

    public static ForeignFormat Html { get; } = new("HTML", Pandas("pd.read_html(FILE)[0]"), ".html", ".htm");

    public static ForeignFormat Json { get; } =
        new("JSON", "Save its data as CSV, as pandas does with to_csv in place of to_json.", ".json", ".jsonl");

    public static ForeignFormat Typeset { get; } =
        new("LaTeX or Markdown", "Save the data that it shows as CSV.", ".tex", ".md");

    public static ForeignFormat Arff { get; } =
        new("ARFF", Pandas("pd.DataFrame(scipy.io.arff.loadarff(FILE)[0])", "scipy.io, "), ".arff");

    public static ForeignFormat Sqlite { get; } =
        new("an SQLite database", Pandas("pd.read_sql(\"select * from NAME\", sqlite3.connect(FILE))", "sqlite3, "));

    public static ForeignFormat Hdf5 { get; } =
        new(
            "HDF5",
            $"{InPython}import h5py, numpy as np; np.save(\"array.npy\", h5py.File(FILE)[\"NAME\"]); "
                + "or if pandas wrote it: import pandas as pd; pd.read_hdf(FILE).to_csv(\"table.csv\")",
            ".h5",
            ".hdf5"
        );

    public static ForeignFormat OtherMat { get; } =
        new("a MAT-file of version 4, or of 7.3, which is HDF5", "Save it again in MATLAB with -v7.", ".mat");

    public static ForeignFormat OctaveText { get; } =
        new("Octave's text format with more than one full matrix", "Save it again in Octave with -v7.");

    public static ForeignFormat Pickle { get; } =
        new(
            "a Python pickle",
            $"Loading one runs its code, so only if you trust it: {Pandas("pd.DataFrame(pd.read_pickle(FILE))")}; "
                + "or for a networkx graph: import networkx as nx, pickle; "
                + "nx.write_edgelist(pickle.load(open(FILE, \"rb\")), \"edges.txt\", delimiter=\"\\t\")",
            ".pkl",
            ".pickle",
            ".gpickle"
        );

    public static ForeignFormat Torch { get; } =
        new("a PyTorch file, which is a pickle", "Save the tensor with numpy.save.", ".pt", ".pth");

    public static ForeignFormat RData { get; } =
        new("R's own binary format", "Load it in R, and save the table with write.csv.", ".rds", ".rda", ".rdata");

    public static ForeignFormat BinaryVectors { get; } =
        new("word2vec's binary format", "Save it again in gensim with save_word2vec_format(name, binary=False).");

    public static ForeignFormat OtherWorkbook { get; } =
        new("an .xls, .xlsb or .ods workbook, or an encrypted one", "Save it as .xlsx or CSV.", ".xls", ".ods");

    public static ForeignFormat Packed { get; } =
        new("a zip, tar, bzip2, xz or zstd archive", "Unpack it. A file in gzip can be read as it is.");

    public static ForeignFormat Binary { get; } =
        new(
            "binary data of an unknown format, or text with NUL characters",
            "Save it as CSV, .xlsx, .npy, .npz, .mtx or .mat."
        );

    private static string WithEitherKey =>
        "{\"links\": d.get(\"edges\"), \"edges\": d.get(\"links\"), \"multigraph\": False, **d}";

    public static ForeignFormat? WithExtension(string extension)
    {
        ForeignFormat[] graphs = [Gml, GraphMl, Gexf, Pajek, Dot, Graph6, Sparse6, Metis, AdjacencyList, OtherGraph];
        ForeignFormat[] tables = [Parquet, Feather, Orc, Stata, Xml, Html, Json, Typeset, Arff, OtherWorkbook];
        ForeignFormat[] others = [Lp, Mps, Qplib, Qubo, Hdf5, OtherMat, Pickle, Torch, RData];
        return graphs.Concat(tables).Concat(others).FirstOrDefault(format => format.Extensions.Contains(extension));
    }

    /// <summary>Tabs keep names with spaces whole.</summary>
    private static string Networkx(string graph, string first = "") =>
        $"{InPython}import networkx as nx; {first}nx.write_edgelist({graph}, \"edges.txt\", delimiter=\"\\t\"); "
        + "then add --directed if the graph is";

    private static ForeignFormat GraphInJson(string title, string reader, string data) =>
        new(title, Networkx($"nx.{reader}({data})", "import json; d = json.load(open(FILE)); "));

    private static string Pandas(string frame, string modules = "") =>
        $"{InPython}import {modules}pandas as pd; {frame}.to_csv(\"table.csv\")";

    private static ForeignFormat QuboThatCountsPairs(string how, int times) =>
        new(
            "a QUBO, whose diagonal is part of the problem",
            $"It is for the kind qp, with --no-guarantee if need be, and with --lower -1 for spins. {AsMaximum}"
                + $"This counts each pair {how}. {InPython}import json; "
                + "t = [r for r in map(str.split, open(FILE)) if len(r) == 3 and r[0].isdigit()]; "
                + "i, j, v = zip(*[(int(a), int(b), -float(c)) for a, b, c in t]); "
                + "h = [0.0] * (max(i + j) + 1); d = {a: c for a, b, c in zip(i, j, v) if a == b}; "
                + "json.dump({\"hessian\": {\"rows\": i, \"columns\": j, "
                + $"\"values\": [{2 * times} * c * (a != b) for a, b, c in zip(i, j, v)]}}, "
                + "\"linear\": [d.get(a, 0) for a in range(len(h))]}, open(\"qp.json\", \"w\"))",
            ".qubo"
        );
}
