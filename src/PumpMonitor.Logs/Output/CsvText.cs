using System.Globalization;
using System.Text;

namespace PumpMonitor.Logs.Output;

/// <summary>Cells of a CSV file.</summary>
public static class CsvText
{
    public static StreamWriter NewWriter(Stream output) => new(output, new UTF8Encoding(false), 1 << 15, leaveOpen: true) { NewLine = "\n" };

    /// <summary>Empty for a number that is not known. Adding zero turns -0 into 0.</summary>
    public static string Of(double value, string format) => double.IsFinite(value) ? (value + 0.0).ToString(format, CultureInfo.InvariantCulture) : "";

    /// <summary>Text that a spreadsheet will show, and not run as a formula.</summary>
    public static string Of(string text)
    {
        string inert = text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{text}" : text;
        return inert.AsSpan().ContainsAny(",;\"\r\n") ? $"\"{inert.Replace("\"", "\"\"")}\"" : inert;
    }
}
