using System.Text.Json;
using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Text;

namespace PumpMonitor.Web.Api;

/// <summary>Reads <c>{ "pump": "p1", "valve_pct": 40 }</c> or <c>{ "manual": false }</c>, and does all of it or none.</summary>
internal static class SimulationCommand
{
    public static Result<string> Execute(JsonElement json, ISimulationControls plant)
    {
        JsonProperty[] entries = [.. json.EnumerateObject()];
        if (entries is [{ Name: "manual", Value.ValueKind: JsonValueKind.False }])
        {
            plant.HandBack();
            return "The scenario plays from its start.";
        }

        IReadOnlyList<SimulationControl> controls = plant.Controls;
        string? pump = json.TryGetProperty("pump", out JsonElement named) ? named.ToString() : null;
        if (pump is not null && controls.All(control => control.Pump != pump))
        {
            return Result.None<string>($"There is no pump {Words.Quote(pump)}.");
        }

        List<SimulationControl> moves = [];
        foreach (JsonProperty entry in entries.Where(entry => entry is not ({ Name: "pump" } or { Name: "manual", Value.ValueKind: JsonValueKind.True })))
        {
            SimulationControl[] chosen = [.. controls.Where(control => control.Key == entry.Name && (pump is null || (control.Pump ?? pump) == pump))];
            double value = entry.Value.ValueKind == JsonValueKind.Number ? entry.Value.GetDouble() : double.NaN;
            if (chosen.Length == 0)
            {
                return Result.None<string>(
                    $"There is no control {Words.Quote(entry.Name)}. {Words.Suggest(entry.Name, controls.Select(control => control.Key).Distinct())}");
            }

            // The limits are published to seven digits, and must be taken back.
            if (Array.Find(chosen, control => !(value >= control.Min - 1e-3 && value <= control.Max + 1e-3)) is { } exceeded)
            {
                return Result.None<string>($"'{entry.Name}' must be a number from {exceeded.Min:G7} to {exceeded.Max:G7}.");
            }

            moves.AddRange(chosen.Select(control => control with { Value = value }));
        }

        plant.Move(moves);
        return "The controls are set by hand.";
    }
}
