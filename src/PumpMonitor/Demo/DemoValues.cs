using PumpMonitor.Engine.Frames;
using PumpMonitor.Engine.Values;
using PumpMonitor.Monitoring.Cavitation;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Monitoring.Energy;
using PumpMonitor.Monitoring.FlowEstimation;
using PumpMonitor.Monitoring.Running;
using PumpMonitor.Terminal;
using Spectre.Console;
using Status = PumpMonitor.Stations.Sensors.Status;

namespace PumpMonitor.Demo;

/// <summary>Picks the values of a frame that fit on a terminal.</summary>
internal static class DemoValues
{
    private const int MaxRows = 9;
    private const int RowsOfOtherPart = 3;

    private static readonly (string Label, ValueDefinition Key)[] PumpRows =
    [
        ("Flow", MeasuredValues.Flow), ("  predicted", PredictedDutyValues.Flow), ("Head", DutyValues.Head), ("  on its curve", DutyValues.CurveHead),
        ("NPSH available", NpshValues.Available), ("NPSH required", NpshValues.Required), ("NPSH margin", NpshValues.Margin),
        ("Wire to water", EfficiencyValues.WireToWater),
    ];

    private static readonly (string Label, ValueDefinition Key)[] UnmeteredPumpRows =
        [("Estimated flow", EstimateValues.EstimatedFlow), ("Head", DutyValues.Head)];

    /// <summary>A metered pump's duty, or else what each sensor reads and which pumps run.</summary>
    public static string Line(Frame frame)
    {
        if (PartsOf(frame, PartKind.Pump) is [var pump]
            && (pump[MeasuredValues.Flow], pump[DutyValues.Head], pump[NpshValues.Margin]) is ({ } flow, { } head, { } margin))
        {
            return $"{pump.Name}: flow {Figures.Of(frame, flow)}, head {Figures.Of(frame, head)}, NPSH margin {Figures.Of(frame, margin)}";
        }

        IEnumerable<string> pumps = PartsOf(frame, PartKind.Pump).Select(each => $"{each.Name} {StateOf(frame, each)}");
        IEnumerable<string> sensors = PartsOf(frame, PartKind.Sensor).Select(sensor => $"{sensor.Name} {Figures.Of(frame, sensor.Fields[0])}");
        return string.Join(", ", pumps.Concat(sensors));
    }

    /// <summary>The pumps and what they serve on the left, and the sensors on the right.</summary>
    public static Grid Table(Frame frame)
    {
        (Text, Text)[] left =
        [
            .. PartsOf(frame, PartKind.Pump).SelectMany(pump => RowsOfPump(frame, pump)),
            .. PartsOf(frame, PartKind.Well, PartKind.Tank, PartKind.Set).SelectMany(part => RowsOfOther(frame, part)),
        ];
        (Text, Text)[] right =
        [
            (new Text("Sensors", Page.Bold), Text.Empty),
            .. PartsOf(frame, PartKind.Sensor).Select(sensor => Row(frame, sensor.Name, sensor.Fields[0])),
        ];
        Grid grid = new Grid().AddColumn(new GridColumn().Width(17)).AddColumn(new GridColumn().Width(20)).AddColumn(new GridColumn().Width(11)).AddColumn();
        for (int row = 0; row < Math.Min(MaxRows, Math.Max(left.Length, right.Length)); row++)
        {
            var (label, value) = row < left.Length ? left[row] : (Text.Empty, Text.Empty);
            var (sensor, reading) = row < right.Length ? right[row] : (Text.Empty, Text.Empty);
            grid.AddRow(label, value, sensor, reading);
        }

        return grid;
    }

    private static Part[] PartsOf(Frame frame, params PartKind[] kinds) => [.. frame.Layout.Parts.Where(part => kinds.Contains(part.Kind))];

    private static IEnumerable<(Text, Text)> RowsOfPump(Frame frame, Part pump) =>
    [
        (new Text($"Pump {pump.Name}", Page.Bold), new Text(StateOf(frame, pump))),
        .. from row in pump[MeasuredValues.Flow] is null ? UnmeteredPumpRows : PumpRows
           let field = pump[row.Key]
           where field is not null
           select Row(frame, row.Label, field),
    ];

    private static IEnumerable<(Text, Text)> RowsOfOther(Frame frame, Part part) =>
    [
        (new Text($"{part.Kind} {part.Name}", Page.Bold), Text.Empty),
        .. part.Fields.Where(field => !field.Definition.IsTotal).Take(RowsOfOtherPart).Select(field => Row(frame, field.Definition.Title, field)),
    ];

    private static (Text, Text) Row(Frame frame, string label, Field field) =>
        (new Text(label), new Text(Figures.Of(frame, field), frame[field].Status is Status.Bad or Status.Uncertain ? Page.Warning : Style.Plain));

    private static string StateOf(Frame frame, Part pump) => frame[pump.Name, RunningValues.Running] switch
    {
        { IsUsable: false } => "state not known",
        { Value: 0 } => "stopped",
        _ => "running",
    };
}
