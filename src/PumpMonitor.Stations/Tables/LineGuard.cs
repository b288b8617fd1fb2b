using PumpMonitor.Stations.Text;

namespace PumpMonitor.Stations.Tables;

/// <summary>
/// Stands between a file and Sep, which takes every quote as opening or closing and would silently join the rows after an
/// inch mark. It also limits the length of a line.
/// </summary>
internal sealed class LineGuard(TextReader text, char separator, string path) : TextReader
{
    private State state;
    private long line = 1;
    private long rowLine = 1;
    private long quoteLine;
    private int rowLength;
    private char previous;

    private enum State
    {
        CellStart,
        Plain,
        Quoted,
        AfterQuote,
    }

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        int count = text.Read(buffer);
        if (count == 0 && state == State.Quoted && line > quoteLine + 1)
        {
            throw UnclosedQuote();
        }

        foreach (ref char c in buffer[..count])
        {
            // A power cut leaves runs of NUL, and joining files leaves byte-order marks.
            c = c switch
            {
                '\0' or '\uFEFF' or '\u001A' => ' ',
                '"' when state == State.Plain => '″',
                (>= '０' and <= '９') or '．' or '－' => (char)(c - '０' + '0'),
                _ => c,
            };
            Advance(c);
        }

        return count;
    }

    protected override void Dispose(bool disposing)
    {
        text.Dispose();
        base.Dispose(disposing);
    }

    private void Advance(char c)
    {
        bool endsLine = c is '\r' or '\n';
        line += endsLine && !(c == '\n' && previous == '\r') ? 1 : 0;
        previous = c;
        if (++rowLength > InputLimits.TableLineCharacters)
        {
            throw state == State.Quoted && line > quoteLine
                ? UnclosedQuote()
                : new InputException(
                    new SourceLocation(path, rowLine), $"This line is longer than the limit of {InputLimits.TableLineCharacters} characters. Is this a table?");
        }

        if (state == State.Quoted)
        {
            state = c == '"' ? State.AfterQuote : state;
        }
        else if (endsLine || c == separator)
        {
            state = State.CellStart;
            (rowLine, rowLength) = endsLine ? (line, 0) : (rowLine, rowLength);
        }
        else if (c == '"')
        {
            quoteLine = state == State.CellStart ? line : quoteLine;
            state = State.Quoted;
        }
        else if (c != ' ' || state == State.AfterQuote)
        {
            state = state == State.AfterQuote && line > quoteLine && char.IsLetterOrDigit(c) ? throw UnclosedQuote() : State.Plain;
        }
    }

    private InputException UnclosedQuote() => new(new SourceLocation(path, quoteLine), "A quote opens on this line and is not closed. Close it or remove it.");
}
