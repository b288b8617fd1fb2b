using PumpMonitor.Stations.Site;

namespace PumpMonitor.Tests.Days;

public sealed class LocalDayTests
{
    // The bounds are those of Python's zoneinfo.
    [Theory]
    [InlineData("Europe/Helsinki", "2026-03-29", "2026-03-28T22:00Z", 23)]
    [InlineData("Europe/Helsinki", "2026-10-25", "2026-10-24T21:00Z", 25)]
    [InlineData("America/Santiago", "2024-09-08", "2024-09-08T04:00Z", 23)]
    [InlineData("America/Santiago", "2024-04-06", "2024-04-06T03:00Z", 25)]
    [InlineData("America/Havana", "2024-03-10", "2024-03-10T05:00Z", 23)]
    [InlineData("America/Havana", "2024-11-03", "2024-11-03T04:00Z", 25)]
    [InlineData("Australia/Lord_Howe", "2024-10-06", "2024-10-05T13:30Z", 23.5)]
    [InlineData("Asia/Kathmandu", "2026-01-01", "2025-12-31T18:15Z", 24)]
    [InlineData("Pacific/Kiritimati", "2026-01-01", "2025-12-31T10:00Z", 24)]
    [InlineData("'-03:30'", "2026-07-01", "2026-07-01T03:30Z", 24)]
    public void A_day_runs_from_its_first_instant_to_that_of_the_next(string name, string date, string from, double hours)
    {
        TimeZoneInfo zone = StationIn(name).DayZone;
        LocalDay day = LocalDay.Of(DateOnly.Parse(date), zone);

        Assert.Equal((DateTimeOffset.Parse(from), hours), (day.From, day.Length.TotalHours));
        Assert.Equal(day, LocalDay.At(day.From, zone));
        Assert.Equal(day, LocalDay.At(day.To.AddTicks(-1), zone));
        Assert.Equal(day.From, LocalDay.At(day.From.AddTicks(-1), zone).To);
    }

    [Theory]
    [InlineData("Pacific/Kiritimati")]
    [InlineData("Pacific/Pago_Pago")]
    public void The_ends_of_the_calendar_have_days_too(string name)
    {
        TimeZoneInfo zone = StationIn(name).DayZone;

        Assert.True(LocalDay.At(DateTimeOffset.MinValue, zone).Contains(DateTimeOffset.MinValue));
        Assert.True(LocalDay.At(DateTimeOffset.MaxValue.AddSeconds(-1), zone).Contains(DateTimeOffset.MaxValue.AddSeconds(-1)));
    }

    [Theory]
    [InlineData("Europe/Helsingfors")]
    [InlineData("Europe")]
    [InlineData("../../etc/passwd")]
    [InlineData("'+15:00'")]
    public void An_unknown_zone_is_refused_where_it_stands(string name)
    {
        var refusal = Assert.Throws<Stations.Text.InputException>(() => StationIn(name));

        Assert.Contains("station.yaml:2:", refusal.Message);
        Assert.Contains("is not a time zone", refusal.Message);
    }

    [Theory]
    [InlineData("0.25", 0.25, "")]
    [InlineData("0.25 EUR/kWh", 0.25, "EUR")]
    [InlineData("0.25 €/kwh", 0.25, "€")]
    [InlineData("$0.14/kWh", 0.14, "$")]
    [InlineData("0.14 per kWh", 0.14, "")]
    [InlineData("R$ 0.9", 0.9, "R$")]
    [InlineData("95 GBP/MWh", 0.095, "GBP")]
    public void A_price_is_read_as_a_bill_gives_it(string text, double perKilowattHour, string currency) =>
        Assert.Equal(new EnergyPrice(perKilowattHour, currency), Yaml.Station($"site:\n  energy_price: {text}").Site.EnergyPrice);

    [Theory]
    [InlineData("0,25 EUR/kWh")]
    [InlineData("0.25 kWh")]
    [InlineData("0.25 EUR/m3")]
    [InlineData("$0.25 EUR")]
    [InlineData("-0.25")]
    [InlineData("cheap")]
    public void Anything_else_is_no_price(string text) => Assert.Contains("is not a price", Yaml.Problem($"site:\n  energy_price: {text}"));

    private static Station StationIn(string zone) => StationFiles.Format.Parse("station.yaml", $"version: 1\nstation: {{ id: test, time_zone: {zone} }}");
}
