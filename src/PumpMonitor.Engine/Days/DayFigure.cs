using PumpMonitor.Engine.Values;

namespace PumpMonitor.Engine.Days;

/// <summary>One number of a day.</summary>
/// <param name="Part">Empty for a figure of the whole station.</param>
/// <param name="Definition">Its key, label and unit, as in "min_npsh_margin_m" and "least NPSH margin".</param>
/// <param name="Reading">In the unit of its key.</param>
public sealed record DayFigure(string Part, ValueDefinition Definition, Reading Reading)
{
    /// <summary>As in "p1.energy_kwh".</summary>
    public string Name => Part.Length == 0 ? Definition.Key : $"{Part}.{Definition.Key}";

    /// <summary>Whether it belongs in a short summary for people.</summary>
    public bool IsMain => Definition.Prominence != Prominence.Disabled && Reading.Status != Status.Idle;

    /// <summary>For people, with its doubt, as in "12.50 kWh", "about 310.20 m³", "at least 4" or "not known".</summary>
    public string Text(DisplayUnits units)
    {
        if (!Reading.IsUsable)
        {
            return Reading.Status == Status.Idle ? "none" : "not known";
        }

        DisplayUnit unit = units.Of(Definition.ValueUnit);

        // Adding zero turns -0 into 0.
        double number = Math.Round((Reading.Value * unit.Scale) + unit.Offset, Definition.Decimals) + 0.0;
        string doubt = (Reading.Has(QualityReasons.LowerBound), Reading.Has(QualityReasons.UpperBound)) switch
        {
            (true, false) => "at least ",
            (false, true) => "at most ",
            _ when Reading.Status == Status.Uncertain => "about ",
            _ => "",
        };
        return $"{doubt}{number.ToString($"F{Definition.Decimals}")} {unit.Symbol}".TrimEnd();
    }
}
