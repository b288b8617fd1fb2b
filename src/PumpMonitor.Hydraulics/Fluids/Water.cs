namespace PumpMonitor.Hydraulics;

/// <summary>Liquid water from 0 to 150 °C, after IAPWS: IF97 for density and vapour pressure, the 2008 release for viscosity.</summary>
public static class Water
{
    private const double GasConstant = 461.526;

    // IF97 region 1, terms 9 to 34. The first eight do not depend on pressure, so density does not need them.
    private static readonly (int I, int J, double N)[] GibbsTerms =
    [
        (1, -9, 0.28319080123804e-3), (1, -7, -0.60706301565874e-3), (1, -1, -0.18990068218419e-1),
        (1, 0, -0.32529748770505e-1), (1, 1, -0.21841717175414e-1), (1, 3, -0.52838357969930e-4),
        (2, -3, -0.47184321073267e-3), (2, 0, -0.30001780793026e-3), (2, 1, 0.47661393906987e-4),
        (2, 3, -0.44141845330846e-5), (2, 17, -0.72694996297594e-15), (3, -4, -0.31679644845054e-4),
        (3, 0, -0.28270797985312e-5), (3, 6, -0.85205128120103e-9), (4, -5, -0.22425281908000e-5),
        (4, -2, -0.65171222895601e-6), (4, 10, -0.14341729937924e-12), (5, -8, -0.40516996860117e-6),
        (8, -11, -0.12734301741641e-8), (8, -6, -0.17424871230634e-9), (21, -29, -0.68762131295531e-18),
        (23, -31, 0.14478307828521e-19), (29, -38, 0.26335781662795e-22), (30, -39, -0.11947622640071e-22),
        (31, -40, 0.18228094581404e-23), (32, -41, -0.93537087292458e-25),
    ];

    private static readonly (int I, int J, double H)[] ViscosityTerms =
    [
        (0, 0, 0.520094), (1, 0, 0.0850895), (2, 0, -1.08374), (3, 0, -0.289555), (0, 1, 0.222531),
        (1, 1, 0.999115), (2, 1, 1.88797), (3, 1, 1.26613), (5, 1, 0.120573), (0, 2, -0.281378),
        (1, 2, -0.906851), (2, 2, -0.772479), (3, 2, -0.489837), (4, 2, -0.257040), (0, 3, 0.161913),
        (1, 3, 0.257399), (0, 4, -0.0325372), (3, 4, 0.0698452), (4, 5, 0.00872102), (3, 6, -0.00435673),
        (5, 6, -0.000593264),
    ];

    /// <summary>The lowest temperature covered, 0 °C.</summary>
    public static Temperature Coldest { get; } = Temperature.FromCelsius(0);

    /// <summary>The highest temperature covered, 150 °C.</summary>
    public static Temperature Hottest { get; } = Temperature.FromCelsius(150);

    /// <summary>Water at 101.325 kPa, or at its vapour pressure above the boiling point.</summary>
    /// <returns>No value outside 0 to 150 °C.</returns>
    public static Result<Fluid> At(Temperature temperature)
    {
        double kelvins = temperature.Kelvins;
        if (kelvins < Coldest.Kelvins || kelvins > Hottest.Kelvins)
        {
            return Result.None<Fluid>("water's properties are known from 0 to 150 °C only");
        }

        double vapourPressure = VapourPressure(kelvins);
        double density = Density(kelvins, Math.Max(vapourPressure, Atmosphere.Standard.Pascals));
        return new Fluid(density, Viscosity(kelvins, density), new AbsolutePressure(vapourPressure));
    }

    /// <summary>The temperature at which water boils under a pressure, by IF97's saturation equation.</summary>
    /// <returns>No value under the pressure at which it freezes, or over the critical one.</returns>
    public static Result<Temperature> BoilingPoint(AbsolutePressure pressure)
    {
        if (pressure.Pascals is < 611.213 or > 22.064e6)
        {
            return Result.None<Temperature>("water boils only from 0.611 kPa to 22.064 MPa");
        }

        double beta = Math.Sqrt(Math.Sqrt(pressure.Pascals / 1e6));
        double e = ((beta - 17.073846940092) * beta) + 14.915108613530;
        double f = (((1167.0521452767 * beta) + 12020.824702470) * beta) - 4823.2657361591;
        double g = (((-724213.16703206 * beta) - 3232555.0322333) * beta) + 405113.40542057;
        double d = 2 * g / (-f - Math.Sqrt((f * f) - (4 * e * g)));
        double sum = 650.17534844798 + d;
        double kelvins = (sum - Math.Sqrt((sum * sum) - (4 * (-0.23855557567849 + (650.17534844798 * d))))) / 2;
        return Temperature.FromCelsius(kelvins - 273.15);
    }

    private static double VapourPressure(double kelvins)
    {
        double theta = kelvins - (0.23855557567849 / (kelvins - 650.17534844798));
        double a = ((theta + 1167.0521452767) * theta) - 724213.16703206;
        double b = (((-17.073846940092 * theta) + 12020.824702470) * theta) - 3232555.0322333;
        double c = (((14.915108613530 * theta) - 4823.2657361591) * theta) + 405113.40542057;
        double fourthRoot = 2 * c / (Math.Sqrt((b * b) - (4 * a * c)) - b);
        return 1e6 * fourthRoot * fourthRoot * fourthRoot * fourthRoot;
    }

    private static double Density(double kelvins, double pascals)
    {
        const double ReducingPressure = 16.53e6;
        double pressureTerm = 7.1 - (pascals / ReducingPressure), temperatureTerm = (1386 / kelvins) - 1.222;
        Span<double> ofPressure = PowersOf(pressureTerm, stackalloc double[32]);
        Span<double> ofTemperature = PowersOf(temperatureTerm, stackalloc double[18]), ofItsInverse = PowersOf(1 / temperatureTerm, stackalloc double[42]);
        double gibbsSlope = 0;
        foreach (var (i, j, n) in GibbsTerms)
        {
            gibbsSlope -= n * i * ofPressure[i - 1] * (j < 0 ? ofItsInverse[-j] : ofTemperature[j]);
        }

        return ReducingPressure / (gibbsSlope * GasConstant * kelvins);
    }

    // The release's third factor matters only near the critical point.
    private static double Viscosity(double kelvins, double density)
    {
        double inverseTemperature = 647.096 / kelvins, reducedDensity = density / 322;
        double diluteSeries = 1.67752 + (inverseTemperature * (2.20462 + (inverseTemperature * (0.6366564 - (inverseTemperature * 0.241605)))));
        Span<double> ofTemperature = PowersOf(inverseTemperature - 1, stackalloc double[6]), ofDensity = PowersOf(reducedDensity - 1, stackalloc double[7]);
        double denseSeries = 0;
        foreach (var (i, j, h) in ViscosityTerms)
        {
            denseSeries += h * ofTemperature[i] * ofDensity[j];
        }

        return 1e-4 / Math.Sqrt(inverseTemperature) / diluteSeries * Math.Exp(reducedDensity * denseSeries);
    }

    // Many times faster than a Math.Pow for each term, and this runs for every sample.
    private static Span<double> PowersOf(double x, Span<double> powers)
    {
        double power = 1;
        for (int exponent = 0; exponent < powers.Length; exponent++, power *= x)
        {
            powers[exponent] = power;
        }

        return powers;
    }
}
