using System.Collections.Concurrent;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;
using PumpMonitor.Engine;
using PumpMonitor.Engine.Alarms;
using PumpMonitor.Engine.Frames;
using PumpMonitor.Outputs;
using PumpMonitor.Sensors;

namespace PumpMonitor.Tests.Outputs;

/// <summary>One output misbehaves beside a sound one. The clock that watches it moves only when a test moves it.</summary>
public sealed class IsolationTests : IDisposable
{
    private const string Fault = "monitor/output_fault";

    private readonly FakeTimeProvider watchTime = new();
    private readonly Live live = new(Well.With(), $"{Well.Steady}\n- {{ at: 20 s, valve: 0 % }}") { WaitsForOutputs = false };
    private readonly Probe sound = new(_ => { });
    private readonly ConcurrentQueue<Probe> lives = [];
    private readonly TaskCompletionSource released = new();

    public enum Method
    {
        Create,
        TakeFrame,
        TakeEvent,
        Start,
        Background,
        Stop,
        Dispose,
    }

    public static MatrixTheoryData<Method, bool> Misbehaviours { get; } =
        new([Method.Create, Method.TakeFrame, Method.TakeEvent, Method.Start, Method.Background], [false, true]);

    [Theory]
    [MemberData(nameof(Misbehaviours))]
    public async Task An_output_that_throws_or_hangs_is_named_and_restarted_while_all_else_goes_on(Method wrongCall, bool hangs)
    {
        Start(call => Misbehave(call == wrongCall && lives.Count == 1, hangs));

        Frame frame = await live.RunAsync(30);
        Assert.Equal(30, frame.Seq);
        Assert.Contains("p/low_flow", frame.Alarms);
        await Wait.Until(() => sound.LastFrame?.Seq == 30 && sound.HasActive("p/low_flow"), "the sound output");

        await PassUntilAsync(() => live.Alarm(Fault).IsActive, "the fault");
        Assert.StartsWith(
            hangs ? "The output 'faulty' does not work: it does not respond." : "The output 'faulty' does not work: it has met an error.",
            live.Alarm(Fault).Message);
        Assert.DoesNotContain("the secret", live.Alarm(Fault).Message);

        // The new one is told of the alarm that was raised before its time, but not as an event.
        await PassUntilAsync(() => lives.Count > 1 && lives.Last().HasActive("p/low_flow"), "the restart");
        Assert.Null(lives.Last().Events.First(change => change.State.Id == "p/low_flow").Change);
        await PassUntilAsync(() => !live.Alarm(Fault).IsActive, "the fault to clear");
        Assert.Equal(!hangs, live.Log.Has("the secret"));
    }

    [Theory]
    [InlineData(Method.Stop, false)]
    [InlineData(Method.Stop, true)]
    [InlineData(Method.Dispose, false)]
    [InlineData(Method.Dispose, true)]
    public async Task An_output_cannot_hold_up_a_stop(Method wrongCall, bool hangs)
    {
        Start(call => Misbehave(call == wrongCall, hangs));
        await live.RunAsync(3);
        await Wait.Until(() => lives.LastOrDefault()?.LastFrame?.Seq == 3, "the output to run");

        Task stopping = live.StopAsync();

        await Wait.Until(() => sound.IsDisposed, "the sound output to end");
        await Wait.Until(() => stopping.IsCompletedSuccessfully, "the stop", () => watchTime.Advance(TimeSpan.FromSeconds(1)));
        Assert.Equal(3, sound.LastFrame!.Seq);
        Assert.True(live.Log.Has("The output 'faulty' did not stop in order"));
    }

    [Fact]
    public async Task The_wait_before_a_restart_doubles_up_to_five_minutes()
    {
        Start(call => Misbehave(call == Method.Start, hangs: false));
        string[] Waits() => [.. live.Log.Lines.Where(line => line.Contains("restarted in ")).Select(line => line.Split("restarted in ")[1].Split(' ')[0])];

        await Wait.Until(() => Waits().Length == 1, "the first failure");
        Assert.Single(lives);
        DateTimeOffset began = watchTime.GetUtcNow();
        await Wait.Until(() => Waits().Length >= 11, "ten restarts", () => watchTime.Advance(TimeSpan.FromSeconds(5)));

        Assert.Equal(["1", "2", "4", "8", "16", "32", "64", "128", "256", "300", "300"], Waits()[..11]);
        Assert.True(watchTime.GetUtcNow() - began >= TimeSpan.FromSeconds(511 + 300));
    }

    [Fact]
    public async Task An_output_that_always_hangs_costs_three_threads_and_comes_back_when_a_call_returns()
    {
        Start(call => Misbehave(call == Method.Start, hangs: true));
        await PassUntilAsync(() => live.Log.Has("is stuck again"), "the third stall");

        watchTime.Advance(TimeSpan.FromDays(1));
        Assert.Contains(Fault, (await live.RunAsync(60)).Alarms);
        Assert.Equal(3, lives.Count);

        released.SetResult();
        await PassUntilAsync(() => !live.Alarm(Fault).IsActive, "the fault to clear");
    }

    [Fact]
    public async Task A_listener_that_throws_is_a_fault_until_it_takes_a_frame_again()
    {
        Probe listener = new(call => Misbehave(live.Frames.Count < 10, hangs: false));
        live.Outputs.Add("page", listener);

        Assert.Equal([Fault], (await live.RunAsync(5)).Alarms);
        Assert.StartsWith("The output 'page' has failed.", live.Alarm(Fault).Message);
        Assert.DoesNotContain(Fault, (await live.RunAsync(60)).Alarms);
        Assert.Equal(65, listener.LastFrame!.Seq);
    }

    [Fact]
    public async Task A_sample_between_frames_allocates_nothing()
    {
        using Folder folder = new();
        using Live slow = new(Yaml.Station(Well.Sections.Replace("1 Hz", "100 Hz, publish_every: 60 s")), Well.Steady, folder.Path);
        slow.Start([new OutputKind("sound", _ => sound)]);
        await slow.RunAsync(0.1);
        Sample[] samples = slow.Service.Uncorrected.Samples;
        long AllocatedBy(int count)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            for (int i = 0; i < count; i++)
            {
                slow.Service.Take(TimeSpan.FromMilliseconds(10 * slow.Service.SampleCount), slow.Service.Now, samples);
            }

            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The first samples find the state of each alarm.
        AllocatedBy(4000);

        Assert.Equal(0, AllocatedBy(1000));
    }

    public void Dispose()
    {
        released.TrySetResult();
        live.Dispose();
    }

    private void Start(Action<Method> onCall)
    {
        IStationOutput Create(OutputServices services)
        {
            Probe probe = new(onCall) { Health = services.GetRequiredService<OutputHealth>() };
            lives.Enqueue(probe);
            onCall(Method.Create);
            return probe;
        }

        live.Start([new OutputKind("faulty", Create)], watchTime: watchTime);
        live.Start([new OutputKind("sound", _ => sound)]);
    }

    private void Misbehave(bool isDue, bool hangs)
    {
        if (isDue && hangs)
        {
            released.Task.Wait();
        }
        else if (isDue)
        {
            throw new InvalidOperationException("the secret");
        }
    }

    private Task PassUntilAsync(Func<bool> condition, string what) => live.RunUntilAsync(
        () =>
        {
            watchTime.Advance(TimeSpan.FromSeconds(1));
            return condition();
        },
        what);

    private sealed class Probe(Action<Method> onCall) : IStationOutput, IStationListener, IDisposable
    {
        public OutputHealth? Health { get; init; }

        public ConcurrentQueue<AlarmEvent> Events { get; } = [];

        public Frame? LastFrame { get; private set; }

        public bool IsDisposed { get; private set; }

        public bool HasActive(string id) => Events.Any(change => change.State.Id == id && change.State.IsActive);

        public void Take(Frame frame)
        {
            onCall(Method.TakeFrame);
            LastFrame = frame;
        }

        public void Take(AlarmEvent alarmEvent)
        {
            onCall(Method.TakeEvent);
            Events.Enqueue(alarmEvent);
        }

        public Task RunAsync(CancellationToken stopping)
        {
            onCall(Method.Start);
            stopping.Register(() => onCall(Method.Stop));
            return Task.Factory.StartNew(Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }

        public void Dispose()
        {
            onCall(Method.Dispose);
            IsDisposed = true;
        }

        private void Work()
        {
            Health?.KeepAlive();
            onCall(Method.Background);
        }
    }
}
