using PumpMonitor.Engine.Values;
using PumpMonitor.Lab.Analysis;
using PumpMonitor.Lab.Setup;
using PumpMonitor.Monitoring.Duty;
using PumpMonitor.Stations.Pumps;
using PumpMonitor.Stations.Settings;

namespace PumpMonitor.Lab.Experiments;

/// <summary>What the tests of a pump share: its gauges, its head from the engine, and the affinity laws that bring each point to rated speed.</summary>
public abstract class PumpExperiment : Experiment
{
    private const double MinSpeed = 0.5;
    private const double MaxSpeed = 1.2;

    // Times the rated speed, and the catalogue's highest head and greatest flow.
    private const double AbsurdSpeed = 3;
    private const double AbsurdHead = 2;
    private const double AbsurdFlow = 3;

    private readonly Size? suctionDiameter;
    private readonly Size? suctionHeight;
    private readonly Size dischargeDiameter;
    private readonly Size dischargeHeight;

    private protected PumpExperiment(Apparatus apparatus, StationPump pump)
        : base(apparatus, pump.Name)
    {
        Measured suction = pump.Suction?.Pressure ?? pump.Source!.Pressure;
        Measured discharge = pump.Discharge!.Pressure;
        apparatus.Use(suction, pump.Suction is null ? pump.Source!.Level : null, discharge);
        apparatus.NeedsAtmosphere = suction.Measurand != discharge.Measurand;
        apparatus.ReadFlow(pump.Flow);
        if (pump.Suction is { } gauge)
        {
            suctionDiameter = apparatus.AddSize("suction_diameter", gauge.Diameter);
            suctionHeight = apparatus.AddSize("suction_height", gauge.Height, "m");
        }

        dischargeDiameter = apparatus.AddSize("discharge_diameter", pump.Discharge.Diameter);
        dischargeHeight = apparatus.AddSize("discharge_height", pump.Discharge.Height, "m");

        Measured? speed = apparatus.Read("speed", pump.Speed, null, Measurand.Speed, Measurand.Frequency, Measurand.Percentage);
        double? ofCurve = speed?.Measurand switch
        {
            null or Measurand.Speed => pump.RatedRevolutions,
            Measurand.Percentage => 1,
            _ => pump.RatedRevolutions is null && pump.Speed?.Measurand != Measurand.Percentage ? pump.RatedSpeed : null,
        };
        double? rated = ReadRatedSpeed(apparatus.File, speed?.Measurand, isRequired: ofCurve is null) ?? ofCurve;
        CatalogueSpeed = rated / ofCurve ?? 1;
        Pump = pump with { Flow = Apparatus.BenchFlow, Speed = speed, RatedSpeed = rated, ShaftPower = null, Torque = null, ElectricalPower = null };
    }

    public static Column RatedFlow { get; } = new(new ValueDefinition("rated_flow_m3_h", ValueUnit.CubicMetresPerHour), "Flow at rated speed");

    public static Column RatedHead { get; } = new(new ValueDefinition("rated_head_m", ValueUnit.Metres), "Head at rated speed");

    /// <summary>As this experiment measures it. Its curve is the catalogue's.</summary>
    public StationPump Pump { get; private protected set; }

    /// <summary>The rated speed over the speed of the catalogue's curve.</summary>
    public double CatalogueSpeed { get; }

    public override string? HeadlineBasis => Pump.Speed is null ? null : "as measured, at the test's speed and not the rated one";

    public override IEnumerable<(string, string)> Facts =>
    [
        ("Rated speed", Pump.Speed is null
            ? $"{RatedSpeedText ?? "not stated"}; the speed is not measured, and is taken to be that"
            : RatedSpeedText ?? "100 %"),
        .. Pump.Suction is null ? new[] { ("Suction side", "from the source's level, less the modelled loss of its pipes") } : [],
    ];

    private protected static Column Head { get; } = new(DutyValues.Head, "Head");

    private protected static Column Speed { get; } = new(DutyValues.RelativeSpeed, "Speed");

    /// <summary>With its unit; null when nothing states it in rpm or Hz.</summary>
    private protected string? RatedSpeedText => Pump.RatedSpeed is not { } rated ? null : Pump.Speed?.Measurand switch
    {
        Measurand.Frequency => $"{Digits.Plain(rated)} Hz",
        Measurand.Percentage => Pump.RatedRevolutions is { } revolutions ? $"{Digits.Plain(60 * revolutions)} rpm" : null,
        _ => $"{Digits.Plain(60 * rated)} rpm",
    };

    public override Station Bench(Func<Size, double> sizes)
    {
        Surface? source = Pump.Suction is not null ? null
            : Pump.Source! with { Area = null, Pipes = [.. Pump.Source.Pipes.Select(pipe => pipe with { Flow = Apparatus.BenchFlow, Differential = null })] };
        StationPump tested = Pump with
        {
            Suction = Pump.Suction is null ? null : new Gauge(Pump.Suction.Pressure, sizes(suctionDiameter!), sizes(suctionHeight!)),
            Discharge = new Gauge(Pump.Discharge!.Pressure, sizes(dischargeDiameter), sizes(dischargeHeight)),
            Source = source,
            Destination = null,
            MotorEfficiency = null,
            Running = Measured.Fixed(Measurand.Contact, 1),
            RatedRevolutions = Pump.RatedRevolutions * CatalogueSpeed,
            Curve = null,
        };
        return Apparatus.Bench([], source?.Pipes ?? [], [tested]);
    }

    internal override string? WhyImplausible(ReducedPoint point)
    {
        if (point[Speed] > AbsurdSpeed)
        {
            return "its speed is over three times the rated one";
        }

        if (Pump.Curve is { } curve && point.IsOutside(RatedHead, 0, AbsurdHead * curve.Head.Points.Max(at => at.Y) * CatalogueSpeed * CatalogueSpeed))
        {
            return "its head is over twice the catalogue's highest";
        }

        if (point[RatedFlow] > AbsurdFlow * Pump.Curve?.Head.LastX * CatalogueSpeed)
        {
            return "its flow is over three times the catalogue's greatest";
        }

        return WhyTooFast(OutletVelocity(point));
    }

    private protected double OutletVelocity(ReducedPoint point) => point[Column.Flow] / Bore.Area(dischargeDiameter.Value);

    private protected static StationPump? PumpOf(Apparatus apparatus) => apparatus.Part(
        "pump", apparatus.Station.Pumps.Where(pump => pump.Discharge is not null && (pump.Suction ?? (object?)pump.Source) is not null), pump => pump.Name,
        "a pump with a 'discharge' gauge, and a 'suction' gauge or a 'source'");

    /// <summary>Fills in the flow, head and speed.</summary>
    private protected bool ReduceDuty(Readout at, Row row)
    {
        double speed = Pump.Speed is null ? 1 : at[Subject, DutyValues.RelativeSpeed];
        double head = at[Subject, DutyValues.Head];

        // A flow sensor's noise at shut-off may fall either side of zero.
        double noise = Apparatus.Channels.FirstOrDefault(channel => channel.Name == Apparatus.Flow)?.Accuracy?.Fixed ?? 0;
        at.Require(at.Flow >= -noise, "the flow is negative");
        at.Require(speed >= 0.05, "the pump is not turning");
        at.Require(head > 0, "the head is not above zero: the gauges may be swapped, or the pump stopped");
        at.UncertainIf(speed is < MinSpeed or > MaxSpeed, "its speed is so far from rated that the affinity laws are rough");
        row[Column.Flow] = at.Flow;
        row[Head] = head;
        row[Speed] = speed;
        row[RatedFlow] = at.Flow / speed;
        row[RatedHead] = head / (speed * speed);
        return at.Failure is null;
    }

    private protected IEnumerable<Equation> DutyWorking(Readout at, Row row)
    {
        double density = at.Fluid.Density;
        double g = at.Gravity;
        double outlet = Bore.Velocity(at.Flow, at[dischargeDiameter]);
        double speed = row[Speed];
        double suction = SuctionHead(at);
        double pressure = Gauged(at, Pump.Discharge!.Pressure);
        if (Pump.Suction is not null)
        {
            double inlet = Bore.Velocity(at.Flow, at[suctionDiameter!]);
            yield return Equation.MeanVelocity(at.Flow, at[suctionDiameter!], "v₁") with { Name = "Velocity at the suction" };
            yield return Equation.Of(
                "Total head at the suction", "H₁ = p₁ / (ρ g) + z₁ + v₁² / 2g",
                $"{Gauged(at, Pump.Suction.Pressure)} / ({density} × {g}) + {at[suctionHeight!]} + {inlet}² / (2 × {g})", suction, "m");
        }
        else
        {
            double surface = Gauged(at, Pump.Source!.Pressure);
            double level = at[Pump.Source.Level];
            yield return Equation.Of(
                "Total head at the suction", "H₁ = p₀ / (ρ g) + level − losses",
                $"{surface} / ({density} × {g}) + {level} − {Hydraulics.Head.OfPressure(surface, density, g) + level - suction}", suction, "m");
        }

        yield return Equation.MeanVelocity(at.Flow, at[dischargeDiameter], "v₂") with { Name = "Velocity at the discharge" };
        yield return Equation.Of(
            "Head", "H = p₂ / (ρ g) + z₂ + v₂² / 2g − H₁",
            $"{pressure} / ({density} × {g}) + {at[dischargeHeight]} + {outlet}² / (2 × {g}) − {suction}", row[Head], "m");
        yield return Equation.Of("Flow at rated speed (n is speed / rated)", "Qᵣ = Q / n", $"{at.Flow} / {speed}", row[RatedFlow], "m³/s");
        yield return Equation.Of("Head at rated speed", "Hᵣ = H / n²", $"{row[Head]} / {speed}²", row[RatedHead], "m");
    }

    /// <summary>H₁, in gauge pressure: what the engine took off the discharge side.</summary>
    private protected double SuctionHead(Readout at)
    {
        double outlet = Bore.Velocity(at.Flow, at[dischargeDiameter]);
        return Hydraulics.Head.Total(
            Gauged(at, Pump.Discharge!.Pressure), at[dischargeHeight], outlet, at.Fluid.Density, at.Gravity) - at[Subject, DutyValues.Head];
    }

    /// <returns>Null when it is not stated, or when the speed is not measured in rpm or Hz.</returns>
    private static double? ReadRatedSpeed(Section file, Measurand? measured, bool isRequired)
    {
        if (measured is null or Measurand.Percentage)
        {
            return null;
        }

        bool isFrequency = measured == Measurand.Frequency;
        string example = isFrequency ? "50 Hz" : "2900 rpm";
        Setting? stated = isRequired ? file.Required("rated_speed", example) : file.Optional("rated_speed");
        return isFrequency ? stated?.Amount("1 Hz", "1000 Hz") : stated?.Amount("1 rpm", "100000 rpm");
    }

    private static double Gauged(Readout at, Measured pressure) => at[pressure] - (pressure.Measurand == Measurand.AbsolutePressure ? at.Atmosphere : 0);
}
