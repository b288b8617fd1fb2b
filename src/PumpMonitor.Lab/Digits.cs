namespace PumpMonitor.Lab;

/// <summary>Numbers with as many digits as they deserve. None has a separator, so each can be typed back in.</summary>
public static class Digits
{
    /// <summary>At least so many significant digits.</summary>
    public static string Of(double value, int digits = 4) => value switch
    {
        _ when !double.IsFinite(value) => "-",
        0 => "0",
        _ when Math.Abs(value) is < 1e-4 or >= 1e9 => value.ToString($"0.{new string('#', digits - 1)}e0"),
        _ => Fixed(value, digits - 1 - Magnitude(value)),
    };

    /// <summary>The same without zeros at the end, for a number that was typed.</summary>
    public static string Plain(double value, int digits = 6)
    {
        string text = Of(value, digits);
        return text.Contains('.') && !text.Contains('e') ? text.TrimEnd('0').TrimEnd('.') : text;
    }

    /// <summary>A value down to the second digit of its half-width.</summary>
    public static string Within(double value, double halfWidth) => halfWidth > 0 && double.IsFinite(halfWidth + value)
        ? Fixed(value, 1 - Magnitude(Math.Max(halfWidth, 1e-4 * Math.Abs(value))))
        : Of(value);

    /// <summary>"0.922 ± 0.011", or the value alone when no half-width is known.</summary>
    public static string PlusMinus(double value, double halfWidth) => halfWidth > 1e-9 * Math.Abs(value) && double.IsFinite(halfWidth + value)
        ? $"{Within(value, halfWidth)} ± {Within(halfWidth, halfWidth)}"
        : Of(value);

    private static int Magnitude(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)) + 1e-9);

    private static string Fixed(double value, int decimals)
    {
        // A negative number that rounds to zero loses its sign.
        string text = value.ToString($"F{Math.Clamp(decimals, 0, 12)}");
        return text.AsSpan().ContainsAnyInRange('1', '9') ? text : text.TrimStart('-');
    }
}
