using System.Globalization;

namespace PumpMonitor.Stations.Text;

public enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Numbers as people write them: either decimal mark, grouped thousands, a typographic minus.</summary>
public static class NumberText
{
    private const int MaxLength = 64;

    public static bool TryParse(ReadOnlySpan<char> text, DecimalMark mark, out double value)
    {
        // A spreadsheet's accounting formats write -5 as (5) or 5-.
        ReadOnlySpan<char> unsigned = text switch
        {
            ['(', >= '0' and <= '9', .., ')'] => text[1..^1],
            [>= '0' and <= '9', .., '-'] => text[..^1],
            _ => text,
        };
        bool isNumber = TryParseSigned(unsigned, mark, out value);
        value = unsigned.Length < text.Length ? -value : value;
        return isNumber;
    }

    private static bool TryParseSigned(ReadOnlySpan<char> text, DecimalMark mark, out double value)
    {
        char point = mark == DecimalMark.Point ? '.' : ',';
        Span<char> plain = stackalloc char[MaxLength];
        int length = 0;
        bool inWholePart = true;
        value = 0;
        if (text.Length > MaxLength)
        {
            return false;
        }

        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            if (c != point && c is ('.' or ',' or ' ' or '\'' or '’' or '\u00A0' or '\u202F' or '\u2009'))
            {
                if (!inWholePart || !SeparatesThousands(text, i))
                {
                    return false;
                }
            }
            else
            {
                inWholePart &= c != point && c is not ('e' or 'E');
                plain[length++] = c switch
                {
                    '−' or '–' => '-',
                    _ when c == point => '.',
                    _ => c,
                };
            }
        }

        return double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);
    }

    /// <summary>Splits "12.5 m3/h" into its number and the rest.</summary>
    public static int LengthOfNumber(ReadOnlySpan<char> text)
    {
        int end = 0;
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            bool isSign = c is '+' or '-' or '−' or '–' && (i == 0 || text[i - 1] is 'e' or 'E');
            bool isExponent = c is 'e' or 'E' && end > 0 && text[(i + 1)..].TrimStart("+-") is [>= '0' and <= '9', ..];
            bool isGrouping = (char.IsWhiteSpace(c) || c is '\'' or '’') && SeparatesThousands(text, i);
            if (char.IsAsciiDigit(c) || c is '.' or ',')
            {
                end = i + 1;
            }
            else if (!isSign && !isExponent && !isGrouping)
            {
                break;
            }
        }

        return end;
    }

    // A thousands separator has three digits after it, and one to three before it that do not start the number with a zero.
    private static bool SeparatesThousands(ReadOnlySpan<char> text, int at)
    {
        int after = text[(at + 1)..].IndexOfAnyExceptInRange('0', '9');
        int start = text[..at].LastIndexOfAnyExceptInRange('0', '9') + 1;
        bool isFirstGroup = start == 0 || text[start - 1] != text[at];
        return (after < 0 ? text.Length - at - 1 : after) == 3 && at - start is >= 1 and <= 3 && !(isFirstGroup && text[start] == '0');
    }
}
