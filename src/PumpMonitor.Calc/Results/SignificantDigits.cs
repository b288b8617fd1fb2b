namespace PumpMonitor.Calc.Results;

/// <summary>Rounds a number for people to read.</summary>
public static class SignificantDigits
{
    /// <summary>Gives at least so many significant digits, with grouped thousands. A very large or very small number gets an exponent.</summary>
    public static string Format(double number, int digits)
    {
        if (number == 0)
        {
            return "0";
        }

        if (Math.Abs(number) is < 1e-4 or >= 1e12)
        {
            return number.ToString($"0.{new string('#', digits - 1)}e0");
        }

        int magnitude = (int)Math.Floor(Math.Log10(Math.Abs(number)) + 1e-9);
        return number.ToString($"N{Math.Max(0, digits - 1 - magnitude)}");
    }
}
