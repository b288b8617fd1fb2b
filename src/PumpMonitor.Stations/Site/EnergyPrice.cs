using System.Globalization;
using System.Text.RegularExpressions;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Stations.Site;

/// <summary>What electricity costs.</summary>
/// <param name="Currency">As the user wrote it, such as "EUR" or "$"; empty if they wrote none.</param>
public sealed partial record EnergyPrice(double PerKilowattHour, string Currency)
{
    private const string Example = "0.25 EUR/kWh";
    private const string CurrencySign = @"(?<currency>[\p{L}\p{Sc}]{1,8})";

    internal static SettingDefinition<EnergyPrice?> Definition { get; } = Define.Custom(
            "energy_price",
            new TextShape($"a price such as `{Example}`, `$0.14/kWh` or `95 GBP/MWh`"),
            help: "What electricity costs, for [each day's cost](days.md#cost).",
            Parse)
        .WithExample(Example);

    private static EnergyPrice? Parse(Setting setting)
    {
        if (setting.Text() is not { } text)
        {
            return null;
        }

        Match match = Price().Match(text.Trim());
        if (!match.Success || match.Groups["currency"].Captures.Count > 1 || match.Groups["currency"].Value.EndsWith("Wh", StringComparison.OrdinalIgnoreCase))
        {
            setting.Refuse($"{Words.Quote(text)} is not a price. Write one such as {Example}, with a decimal point, per kWh or MWh.");
            return null;
        }

        double kilowattHours = match.Groups["per"].Value == "MWh" ? 1000 : 1;
        return new EnergyPrice(double.Parse(match.Groups["amount"].ValueSpan, CultureInfo.InvariantCulture) / kilowattHours, match.Groups["currency"].Value);
    }

    [GeneratedRegex($@"^{CurrencySign}? *(?<amount>[0-9]{{1,9}}(\.[0-9]{{1,9}})?) *{CurrencySign}? *((/|per ) *(?<per>(?i:kWh)|MWh))?$")]
    private static partial Regex Price();
}
