using System.Reflection;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring;
using PumpMonitor.Monitoring.Alarms;
using PumpMonitor.Monitoring.Limits;
using PumpMonitor.Stations.Settings;
using PumpMonitor.Tests.StationFile.Reference;

namespace PumpMonitor.Tests.Layout;

/// <summary>Every value and alarm is declared in full, is in its catalog, and stands in the manual as it is declared.</summary>
public class GeneratedCatalogTests
{
    private const string AlarmsPage = "docs/alarms.md";

    [Fact]
    public void Every_declared_alarm_is_in_the_catalog_once() =>
        Assert.Equal(Declared<BuiltInAlarm>().Select(alarm => alarm.Kind).Order(), AlarmCatalog.All.Select(alarm => alarm.Kind).Distinct().Order());

    [Fact]
    public void Every_declared_value_is_in_the_catalog_once() => Assert.Equal(
        Declared<ValueGroup>().SelectMany(group => group.Values).Select(value => value.Key).Order(),
        ValueCatalog.All.Select(value => value.Key).Distinct().Order());

    [Fact]
    public void Every_value_has_a_label_a_help_text_and_a_metric_of_its_own()
    {
        Assert.All(ValueCatalog.All, value =>
        {
            Assert.DoesNotContain("_", value.Label);
            Assert.NotEmpty(value.Help);
            Assert.Matches("^[a-z][a-z_]*$", value.Metric);
            Assert.Equal(value.IsTotal, value.Metric.EndsWith("_total", StringComparison.Ordinal));
        });
        Assert.Distinct(ValueCatalog.All.Select(value => value.Metric));
    }

    [Fact]
    public void The_manual_explains_every_quality_reason() =>
        Assert.All(QualityJson.ReasonNames, name => Assert.Contains($"`{name}`", File.ReadAllText(Folder.InRepository("docs/values.md"))));

    [Fact]
    public void The_table_of_values_is_current() => Generated.CheckRegion("docs/values.md", "values", Generated.Table(
        ["Of a", "Key", "Label", "Is", "Metric"],
        from value in ValueCatalog.All
        orderby value.Parts.Min()
        select (IReadOnlyList<string>)[Describe(value.Parts), $"`{value.Key}`", value.Title, value.Help, $"`{value.Metric}`"]));

    [Fact]
    public void The_table_of_alarms_is_current() => Generated.CheckRegion(AlarmsPage, "alarms", Generated.Table(
        ["Kind", "Of a", "Severity", "Delay", "When"],
        from alarm in AlarmCatalog.All
        let parts = alarm.Watches.Count == 0 ? "`monitor`" : Describe(alarm.Watches)
        select (IReadOnlyList<string>)[$"`{alarm.Kind}`", parts, alarm.Severity.ToString().ToLowerInvariant(), Describe(alarm.OnDelay), alarm.When]));

    [Fact]
    public void The_table_of_leading_alarms_is_current() => Generated.CheckRegion(AlarmsPage, "causes", Generated.Table(
        ["Leads", "Explains"],
        from alarm in AlarmCatalog.All
        where alarm.Explains().Any()
        orderby alarm.Precedence
        select (IReadOnlyList<string>)[$"`{alarm.Kind}`", string.Join("; ", alarm.Explains().Select(Describe))]));

    [Fact]
    public void The_table_of_the_alarms_settings_is_current()
    {
        var common = AlarmSettings.CommonSettings.Select(setting => (Setting: setting, Kinds: "All"));
        var own = from alarm in AlarmCatalog.All
                  from setting in alarm.Settings
                  group alarm by setting into users
                  select (Setting: users.Key, Kinds: Kinds(users));

        Generated.CheckRegion(AlarmsPage, "alarm settings", Generated.Table(
            ["Key", "For", .. SettingTable.Headings],
            common.Concat(own).Select(row => (IReadOnlyList<string>)[$"`{row.Setting.Key}`", row.Kinds, .. SettingTable.Cells(row.Setting)])));
    }

    [Fact]
    public void The_table_of_a_limits_keys_is_current() => Generated.CheckRegion(AlarmsPage, "limits", SettingTable.Of(LimitSettings.All));

    private static IEnumerable<T> Declared<T>() =>
        from assembly in new[] { typeof(ValueCatalog).Assembly, typeof(MeasuredValues).Assembly }
        from type in assembly.GetTypes()
        from property in type.GetProperties(BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic)
        where property.PropertyType == typeof(T)
        select (T)property.GetValue(null)!;

    private static string Kinds(IEnumerable<AlarmDefinition> alarms) => string.Join(", ", alarms.Select(alarm => $"`{alarm.Kind}`"));

    private static string Describe(Explanation explanation) => $"{Kinds(explanation.Followers)} {explanation.When}".TrimEnd();

    private static string Describe(TimeSpan delay) => delay.TotalSeconds < 60 ? $"{delay.TotalSeconds} s" : $"{delay.TotalMinutes} min";

    private static string Describe(IEnumerable<PartKind> parts)
    {
        string list = string.Join(", ", parts).ToLowerInvariant();
        return char.ToUpperInvariant(list[0]) + list[1..];
    }
}
