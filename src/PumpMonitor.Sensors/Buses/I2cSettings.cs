using PumpMonitor.Stations.Text;

namespace PumpMonitor.Sensors.Buses;

/// <summary>Declares and reads the <c>bus</c> and the <c>address</c> of a chip on I2C.</summary>
public sealed class I2cSettings
{
    private static readonly SettingDefinition<int> Bus =
        Define.WholeNumber("bus", min: 0, max: 255, help: "The I2C bus. The default is the one on the Pi's header.").WithDefault("1");

    private readonly SettingDefinition<int> address;

    /// <param name="addresses">The 7-bit addresses that the chip can have. The first is the default.</param>
    public I2cSettings(params int[] addresses)
    {
        string[] written = [.. addresses.Select(each => $"0x{each:X2}")];
        bool isRange = addresses.Length > 2 && addresses.SequenceEqual(Enumerable.Range(addresses[0], addresses.Length));
        TextShape shape = new(isRange ? $"{written[0]} to {written[^1]}" : Words.List(written), Pattern: "^[^a-z]");
        address = Define.Custom("address", shape, help: "The 7-bit I2C address.", setting => setting.WholeNumber(0, 127))
            .Where(addresses.Contains, Words.List(written))
            .WithDefault(written[0]);
    }

    public IReadOnlyList<SettingDefinition> All => [Bus, address];

    public I2cConnection? Read(Section device)
    {
        bool isBusValid = Bus.TryRead(device, out int busNumber);
        bool isAddressValid = address.TryRead(device, out int stated);
        return isBusValid && isAddressValid ? new I2cConnection(busNumber, stated) : null;
    }
}
