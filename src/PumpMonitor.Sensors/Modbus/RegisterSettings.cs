namespace PumpMonitor.Sensors.Modbus;

/// <summary>
/// Declares and reads the keys that say where a sensor's value is in a Modbus unit.
/// The unit, the type and the word order have no default, because a wrong guess would still give a number.
/// </summary>
internal static class RegisterSettings
{
    private const int LastRegisterNumber = 465_536;

    /// <summary>The order of the bytes in a single register, which Modbus itself fixes.</summary>
    private const string OneRegister = "ab";

    private static readonly SettingDefinition<int?> HoldingRegister = Define.WholeNumber(
            "holding_register", min: 0, LastRegisterNumber, help: "As the unit's manual prints it, for function 03. Required unless `input_register` is given.")
        .WithExample("1");

    private static readonly SettingDefinition<int?> InputRegister =
        Define.WholeNumber("input_register", min: 0, LastRegisterNumber, help: "As the unit's manual prints it, for function 04.").WithExample("1");

    private static readonly SettingDefinition<RegisterType?> Type =
        Define.OneOf("type", RegisterType.All, type => type.Name, help: "How the number is held.").Required(example: "float32");

    private static readonly SettingDefinition<string?> WordOrder = Define.OneOf(
            "word_order",
            ["abcd", "cdab", "badc", "dcba"],
            order => order,
            help: "Required for 32 bits. `abcd` is high word first, and `cdab` low word first. The other two have each word's bytes swapped.")
        .WithExample("abcd");

    private static readonly SettingDefinition Unit = SensorSettings.Unit.Required(example: "m3/h") with
    {
        Help = "The unit of the register times its `scale`.",
    };

    private static readonly SettingDefinition<double> Scale = Define.Number("scale", min: -1e9, max: 1e9, help: "The value is the register times this.")
        .Where(scale => scale != 0, "other than zero")
        .WithDefault("1");

    private static readonly SettingDefinition<int?> Bit = Define.WholeNumber(
        "bit", min: 0, max: 15, help: "One bit of a status word, as on or off. It takes the place of `type`, `word_order`, `unit` and `scale`.");

    public static IReadOnlyList<SettingDefinition> All { get; } = [HoldingRegister, InputRegister, Type, WordOrder, Unit, Scale, Bit];

    public static RegisterWiring? ReadWiring(Device device, Numbering numbering, Section sensor)
    {
        Setting? input = InputRegister.Find(sensor);
        Setting? holding = HoldingRegister.Find(sensor, isRequired: input is null);
        if (input is not null)
        {
            holding?.RefuseKey("A value is in a holding register or an input register. Keep one of them.");
        }

        Setting? bitSetting = Bit.Find(sensor);
        int? bit = Bit.Parse(bitSetting);
        var (type, order, scale) = bitSetting is null ? ReadNumberFormat(sensor) : (RegisterType.UInt16, OneRegister, 1);
        var (table, tableName, register, stated) = input is null
            ? (RegisterTable.Holding, "holding", holding, HoldingRegister.Parse(holding))
            : (RegisterTable.Input, "input", input, InputRegister.Parse(input));
        int registers = (type?.Bytes ?? 2) / 2;
        if (stated is not { } number || AddressOf(number, register!, table, numbering, registers) is not { } address)
        {
            return null;
        }

        string channel = bit is null ? $"{tableName} register {number}" : $"{tableName} register {number} bit {bit}";
        return type is null || order is null || scale is null ? null : new RegisterWiring(device, channel, table, address, type, order, scale.Value, bit);
    }

    private static (RegisterType? Type, string? Order, double? Scale) ReadNumberFormat(Section sensor)
    {
        // The sensor's reader parses the unit. This only reports one that is missing.
        Unit.Find(sensor);
        RegisterType? type = Type.Read(sensor);
        string? order = type?.Bytes == 2 ? OneRegister : WordOrder.Read(sensor, isRequired: type is not null);
        return (type, order, Scale.TryRead(sensor, out double scale) ? scale : null);
    }

    private static int? AddressOf(int number, Setting setting, RegisterTable table, Numbering numbering, int registers)
    {
        int prefix = table == RegisterTable.Holding ? 4 : 3;
        var (first, requirement) = numbering switch
        {
            Numbering.FromZero => (0, "from 0 to 65535, since the device's 'numbering' is from_0"),
            Numbering.FromOne => (1, "from 1 to 65536, since the device's 'numbering' is from_1"),
            _ => ((prefix * (number < 100_000 ? 10_000 : 100_000)) + 1,
                $"from {prefix}0001 to {prefix}9999 or from {prefix}00001 to {prefix}65536, since the device's 'numbering' is modicon"),
        };
        int count = numbering == Numbering.Modicon && number < 100_000 ? 9999 : 65_536;
        int address = number - first;
        return setting.Require(address, address >= 0 && address < count && address + registers <= 65_536, requirement);
    }
}
