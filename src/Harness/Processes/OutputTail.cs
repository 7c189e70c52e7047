using System.Text;

namespace BiGreedy.Harness;

/// <summary>Reads a pipe to its end, keeping only the last characters.</summary>
internal sealed class OutputTail
{
    private readonly StringBuilder text = new();
    private readonly Thread reader;
    private readonly int limit;

    public OutputTail(StreamReader pipe, int limit, TextWriter? echo)
    {
        this.limit = limit;
        reader = new Thread(() => Read(pipe, echo)) { IsBackground = true };
        reader.Start();
    }

    public string Text
    {
        get
        {
            lock (text)
            {
                return text.ToString(Math.Max(0, text.Length - limit), Math.Min(text.Length, limit));
            }
        }
    }

    public void WaitForEnd(TimeSpan patience) => reader.Join(patience);

    private void Read(StreamReader pipe, TextWriter? echo)
    {
        using (pipe)
        {
            char[] buffer = new char[1 << 14];
            for (int count; (count = pipe.Read(buffer)) > 0; )
            {
                echo?.Write(buffer, 0, count);
                lock (text)
                {
                    text.Append(buffer, 0, count);
                    text.Remove(0, text.Length > 2L * limit ? text.Length - limit : 0);
                }
            }
        }
    }
}
