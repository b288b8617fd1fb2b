using System.Text.Json.Nodes;
using PumpMonitor.Stations.Devices;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Tests.StationFile.Reference;

/// <summary>A chip that only these tests have brings its keys to the station file, the schema and the manual.</summary>
public class NewChipTests
{
    private static readonly SettingDefinition<double> Gain = Define.Number("gain", min: 1, max: 8, help: "The amplifier's gain.").WithDefault("2");
    private static readonly SettingDefinition<int?> Tap = Define.WholeNumber("tap", min: 0, max: 3, help: "The input.").Required(example: "1");

    private static readonly Chip Amplifier = new("amp1", (name, section) => new AmplifierDevice(name, Gain.Read(section)))
    {
        Heading = "Bridge amplifiers",
        Description = "Amplifier",
        DeviceSettings = [Gain],
        SensorSettings = [Tap],
    };

    [Fact]
    public void Its_keys_are_read()
    {
        Station station = Parse(Amplifier, "devices: { amp: { chip: amp1, gain: 4 } }\nsensors: { p: { device: amp, tap: 3, unit: barg } }");

        Assert.Equal(new TapWiring(new AmplifierDevice("amp", 4), 3), station.Sensors[0].Wiring);
    }

    [Fact]
    public void Its_keys_are_in_the_schema()
    {
        JsonNode sections = JsonNode.Parse(new StationSchema(new StationFormat([Amplifier], [])).Generate())!["properties"]!;
        string? DescriptionOf(string section, string key) => (string?)sections[section]!["additionalProperties"]!["properties"]![key]!["description"];

        Assert.Equal("amp1: The amplifier's gain. Takes a number from 1 to 8. Default: 2.", DescriptionOf("devices", "gain"));
        Assert.Equal("amp1: The input. Takes a whole number from 0 to 3.", DescriptionOf("sensors", "tap"));
    }

    [Fact]
    public void It_and_its_keys_are_in_the_tables_of_the_manual()
    {
        Assert.EndsWith("| `amp1` | [Amplifier](#bridge-amplifiers) | | |", ChipTables.Overview([Amplifier]));
        Assert.Equal(
            """
            | Device key | Takes | Default | Meaning |
            |---|---|---|---|
            | `gain` | A number from 1 to 8 | `2` | The amplifier's gain. |

            | Sensor key | Takes | Default | Meaning |
            |---|---|---|---|
            | `tap` | A whole number from 0 to 3 | Required | The input. |
            """,
            ChipTables.Keys([Amplifier]));
    }

    [Fact]
    public void It_cannot_read_a_key_that_only_another_chip_declares()
    {
        StationFormat format = new([Amplifier, Amplifier with { Name = "amp2", DeviceSettings = [] }], []);

        Exception error = Assert.Throws<InvalidOperationException>(() => format.Parse("station.yaml", Yaml.Of("devices: { a: { chip: amp2 } }")));

        Assert.Contains("'gain'", error.Message);
    }

    private static Station Parse(Chip chip, string sections) => new StationFormat([chip], []).Parse("station.yaml", Yaml.Of(sections));

    private sealed record TapWiring(Device Device, int Number) : Wiring(Device, $"tap {Number}");

    private sealed record AmplifierDevice(string Name, double Gain) : Device(Name)
    {
        public override string Location => "the bench";

        public override Wiring? ReadWiring(Section sensor, SensorRange? range) => Tap.Read(sensor) is { } tap ? new TapWiring(this, tap) : null;
    }
}
