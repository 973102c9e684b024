using System.Globalization;
using Headband.Client;
using Headband.Protocol;

namespace Headband.Rig;

/// <summary>
/// The path through the electrodes. Every lead reaches the wearer or its own place on the fixture, with a fitting impedance,
/// and from the first second to the last brings a signal in which EEG could be seen.
/// </summary>
internal static class ContactCheck
{
    // The chip's probe current is good to 20 %.
    private const double FixtureTolerance = 0.25;

    // Even gel on scrubbed skin gives more.
    private const double LeastKilohms = 0.5;

    private static readonly TimeSpan ProbingLength = TimeSpan.FromSeconds(3);

    public static async Task<CheckResult> RunAsync(Station station)
    {
        Soak soak = await station.SoakAsync();
        RigOptions options = station.Options;
        int leads = soak.Info.ChannelNames.Count;
        double[]? fixture = options.LeadKilohms?.ToArray()
            ?? (options.FixtureKilohms is { } each ? [.. Enumerable.Repeat(each, leads)] : null);
        if (fixture is not null && fixture.Length != leads)
            return CheckResult.Failed($"The board streams {leads} channels. Give --fixture-kohms one value, or {leads}.");

        Take take = await station.RecordAsync(StreamMode.Impedance, ProbingLength);
        if (take.All<ImpedanceMeasured>().LastOrDefault() is not { } measured)
            return CheckResult.Failed("No impedance was reported. See the loss check.");

        double[] kilohms = [.. measured.Ohms.Select(ohms => ohms / 1000)];
        bool Fits(int channel) => fixture is null
            ? kilohms[channel] >= LeastKilohms && kilohms[channel] <= options.MaxKilohms
            : Reads(kilohms[channel], fixture[channel]);
        string Since(long? frame) => frame > soak.Info.RateHz ? $", first at {frame / soak.Info.RateHz} s" : "";

        (StreamInfo info, InputLog log) = (soak.Info, soak.Inputs);
        InputSignal signal = new(info, log, onFixture: fixture is not null);
        string? problem =
            log.ReferenceOffAt is not null
                ? $"The reference electrode was off{Since(log.ReferenceOffAt)}. Connect it firmly to the pin that the "
                    + "'reference' setting names, or leave this check out with --skip contact."
            : info.Where(channel => log.Leads[channel].OffAt is not null || double.IsInfinity(kilohms[channel])) is { } open
                ? $"{open}: open or at a rail{Since(log.Leads.Min(lead => lead.OffAt))}. "
                    + "Connect the lead firmly to the wearer or the fixture."
            : info.Where(channel => fixture is not null && IsSwapped(channel, kilohms, fixture)) is { } swapped
                ? $"{swapped}: the leads are swapped. Check their order at the connector and on the fixture."
            : info.Where(channel => !Fits(channel)) is { } poor
                ? $"{poor}: impedance out of range. Reseat the electrode, and check its lead for a short or a wrong resistor."
            : signal.Problem;

        string limit = fixture is null
            ? Range([LeastKilohms, options.MaxKilohms])
            : $"{Range(fixture)} ± {(int)(100 * FixtureTolerance)} %";
        return CheckResult.Of($"{Range(kilohms)}, {signal.Measured}", $"{limit}, {signal.Limit}", problem);
    }

    private static bool Reads(double kilohms, double resistor) => Math.Abs((kilohms / resistor) - 1) <= FixtureTolerance;

    /// <summary>It and another read as each other's resistor, in the wrong order. That shows for close values too.</summary>
    private static bool IsSwapped(int channel, double[] kilohms, double[] fixture) => Enumerable.Range(0, fixture.Length).Any(
        other => (kilohms[channel] - kilohms[other]) * (fixture[channel] - fixture[other]) < 0
            && Reads(kilohms[channel], fixture[other]) && Reads(kilohms[other], fixture[channel]));

    private static string Range(double[] kilohms) =>
        Show(kilohms.Min()) == Show(kilohms.Max()) ? Show(kilohms[0]) : $"{Show(kilohms.Min())} to {Show(kilohms.Max())}";

    private static string Show(double kilohms) =>
        double.IsInfinity(kilohms) ? "open" : kilohms.ToString("0.# kΩ", CultureInfo.InvariantCulture);
}
