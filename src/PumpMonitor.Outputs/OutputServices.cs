using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.DependencyInjection;

namespace PumpMonitor.Outputs;

/// <summary>What an output's constructor can ask for: the running station's services, and the output's own <see cref="OutputHealth"/>.</summary>
public sealed class OutputServices(IServiceProvider station, OutputHealth health) : IServiceProvider
{
    public object? GetService(Type serviceType) => serviceType == typeof(OutputHealth) ? health : station.GetService(serviceType);

    /// <summary>Makes an output by constructor injection.</summary>
    public T Create<[DynamicallyAccessedMembers(DynamicallyAccessedMemberTypes.PublicConstructors)] T>() => ActivatorUtilities.CreateInstance<T>(this);
}
