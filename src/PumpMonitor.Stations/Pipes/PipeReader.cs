using System.Text.RegularExpressions;
using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Sensors;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Stations.Pipes;

/// <summary>Declares and reads the entries of <c>pipes</c>.</summary>
internal static partial class PipeReader
{
    private const double MaxLossCoefficient = 1e6;

    private static readonly SettingDefinition<double?> Length =
        Define.Amount("length", min: "0 m", max: "2000 km", help: "Along the pipe's axis.").Required(example: "20 m");

    private static readonly SettingDefinition<double?> Diameter = DefineDiameter("diameter", help: "The inside diameter.");

    private static readonly SettingDefinition<PipeMaterial?> Material = Define.OneOf(
        "material", PipeMaterial.All, material => material.Name, help: "It gives a [typical roughness](library.md#fittings-and-materials).");

    private static readonly SettingDefinition<double?> Roughness =
        Define.Amount("roughness", min: "0 mm", max: "100 mm", help: "Required unless `material` is given. It may be up to a tenth of the diameter.")
            .WithExample("0.05 mm");

    private static readonly SettingDefinition<IReadOnlyList<Setting>> Fittings = Define.List(
        "fittings",
        new EitherShape(
            new ChoiceShape([.. Fitting.All.Select(fitting => fitting.Name)]),
            new TextShape("a loss coefficient, or several as in `3 x elbow_90`", Pattern: "^[^a-z]")),
        help: "[Fittings](library.md#fittings-and-materials) and other losses. None is implied: include the entrance, the exit and any meter.");

    private static readonly MeasuredDefinition Flow =
        Define.Measured("flow", [Measurand.Flow], help: "The flow through the pipe.").DescribeDefault("The sum of the flows of the pumps that list the pipe");

    private static readonly MeasuredDefinition Differential =
        Define.Measured("differential", [Measurand.Differential], help: "Across the pipe. Its loss is then reported beside the modelled one.");

    public static SettingDefinition<IReadOnlyList<Setting>> Definition { get; } =
        Define.Map("pipes", [Length, Diameter, Material, Roughness, Fittings, Flow, Differential, PartNames.Title], help: "Lengths of pipe, each of one bore.");

    /// <summary>Declares a required bore, as pipes, meters and gauges have.</summary>
    public static SettingDefinition<double?> DefineDiameter(string key, string help) =>
        Define.Amount(key, min: "0.1 mm", max: "15 m", help).Required(example: "100 mm");

    public static StationPipe? Read(string name, Section section, PartNames names)
    {
        double? length = Length.Read(section);
        double? diameter = Diameter.Read(section);
        double? roughness = ReadRoughness(section, diameter);
        double lossCoefficient = Fittings.Read(section).Sum(ReadFitting);
        Measured? flow = Flow.Read(section, names);
        Measured? differential = Differential.Read(section, names);
        return length is null || diameter is null || roughness is null
            ? null
            : new StationPipe(name, new Pipe(length.Value, diameter.Value, roughness.Value, lossCoefficient), flow, differential);
    }

    private static double? ReadRoughness(Section section, double? diameter)
    {
        Setting? material = Material.Find(section);
        Setting? stated = Roughness.Find(section, isRequired: material is null);
        if (stated is not null)
        {
            material?.RefuseKey("'material' only serves to estimate the roughness, which 'roughness' gives already. Keep one of them.");
        }

        double? roughness = stated is null ? Material.Parse(material)?.Roughness : Roughness.Parse(stated);
        return roughness is null
            ? null
            : (stated ?? material)!.Require(roughness.Value, diameter is null || roughness <= diameter / 10, "no rougher than a tenth of the diameter");
    }

    private static double ReadFitting(Setting setting)
    {
        Match several = CountAndFitting().Match(setting.Written ?? "");
        return several.Success
            ? int.Parse(several.Groups[1].ValueSpan) * ReadLossCoefficient(setting.Holding(several.Groups[2].Value))
            : ReadLossCoefficient(setting);
    }

    private static double ReadLossCoefficient(Setting fitting) =>
        (fitting.IsWord ? fitting.OneOf(Fitting.All, known => known.Name)?.LossCoefficient : fitting.Number(0, MaxLossCoefficient)) ?? 0;

    [GeneratedRegex(@"^([1-9][0-9]{0,3})\s*[x×]\s*(.+)$")]
    private static partial Regex CountAndFitting();
}
