using Microsoft.Extensions.DependencyInjection;

namespace PumpMonitor.Service;

/// <summary>Carries a setup into the scope of services that runs it.</summary>
internal sealed class StationScope
{
    private ServiceSetup? setup;

    public ServiceSetup Setup => setup ?? throw new InvalidOperationException($"A station's scope must come from {nameof(Create)}.");

    public static AsyncServiceScope Create(IServiceScopeFactory scopes, ServiceSetup setup)
    {
        AsyncServiceScope scope = scopes.CreateAsyncScope();
        scope.ServiceProvider.GetRequiredService<StationScope>().setup = setup;
        return scope;
    }
}
