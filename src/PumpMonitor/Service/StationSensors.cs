using Microsoft.Extensions.Logging;
using PumpMonitor.Outputs.Mqtt.Connection;
using PumpMonitor.Outputs.Mqtt.Inputs;
using PumpMonitor.Sensors;
using PumpMonitor.Sensors.Buses;
using PumpMonitor.Sensors.Polling;
using PumpMonitor.Simulation;
using PumpMonitor.Simulation.Scenarios;

namespace PumpMonitor.Service;

/// <summary>All of a station's sensors, real or simulated: its devices, and the topics that it listens to.</summary>
internal sealed class StationSensors : IReadingSource
{
    private readonly Station station;
    private readonly IReadingSource devices;
    private readonly TopicInputs? topics;
    private readonly CancellationTokenSource finish = new();
    private readonly Task listening;
    private readonly Sample[] samples;

    public StationSensors(Target target, MqttSettings mqtt, TimeProvider time, ILogger logger)
    {
        (station, samples) = (target.Station, new Sample[target.Station.Sensors.Count]);
        topics = target.Scenario is null && TopicInputs.AreIn(station) ? new TopicInputs(station, mqtt, time, logger) : null;
        Plant = target.Scenario is null ? null : new SimulatedStation(station, Scenario.Load(target.Scenario, station), time, logger);
        Hardware = Plant?.Hardware ?? new LinuxHardware(time);
        devices = (IReadingSource?)Plant ?? new Sampler(station, Hardware, logger);
        listening = topics?.RunAsync(finish.Token) ?? Task.CompletedTask;
    }

    public SimulatedStation? Plant { get; }

    public IHardware Hardware { get; }

    public async Task<IReadOnlyList<Sample>> SampleAsync(CancellationToken stopping)
    {
        IReadOnlyList<Sample> wired = await devices.SampleAsync(stopping);
        await (listening.IsFaulted ? listening : Task.CompletedTask);
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] = topics is not null && station.Sensors[i].Wiring is TopicWiring ? new Sample(topics.ReadingOf(station.Sensors[i])) : wired[i];
        }

        return samples;
    }

    public void Dispose()
    {
        finish.Cancel();
        devices.Dispose();
        finish.Dispose();
    }
}
