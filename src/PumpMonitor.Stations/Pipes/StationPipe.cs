using PumpMonitor.Hydraulics;
using PumpMonitor.Stations.Sensors;

namespace PumpMonitor.Stations.Pipes;

/// <summary>A pipe of the station.</summary>
/// <param name="Flow">Null when it carries the flows of the pumps that list it.</param>
/// <param name="Differential">Measures its loss.</param>
public sealed record StationPipe(string Name, Pipe Pipe, Measured? Flow, Measured? Differential);
