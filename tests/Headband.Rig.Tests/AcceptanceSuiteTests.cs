using Headband.Client;
using Headband.Protocol;
using Headband.Simulator;

namespace Headband.Rig.Tests;

public class AcceptanceSuiteTests
{
    private static readonly RigOptions Quick = new() { Soak = TimeSpan.FromSeconds(8), Channels = 8 };

    private static readonly double[] Ladder = [10, 18, 33, 62, 110, 200, 360, 680];

    private static readonly Dictionary<string, (string Check, string Advice)> Symptoms = new()
    {
        ["wrong-part"] = ("identity", "Another part"),
        ["noisy-supply"] = ("noise", "Too much noise"),
        ["frozen-converter"] = ("noise", "not converting"),
        ["gain-error"] = ("amplitude", "wrong size"),
        ["fast-clock"] = ("rate", "clock is off"),
        ["drdy-ringing"] = ("rate", "DRDY"),
        ["broken-lead"] = ("contact", "T8: open"),
        ["dry-electrode"] = ("contact", "T8: impedance"),
        ["no-reference"] = ("contact", "reference electrode"),
        ["wrong-reference"] = ("contact", "srb1 or srb2"),
        ["input-noise"] = ("contact", "noise on T8."),
        ["mains"] = ("contact", "mains on T8."),
        ["offset"] = ("contact", "offset on T8."),
        ["swapped-leads"] = ("contact", "T7, T8: the leads are swapped"),
        ["duplicated-leads"] = ("contact", "T7 and T8 carry the same"),
        ["shorted-lead"] = ("contact", "T8: impedance"),
        ["joined-leads"] = ("contact", "Fp1, Fp2, F7, F8, T7 and T8 carry the same"),
        ["shorted-leads"] = ("contact", "O1 and O2 carry the same"),
        ["late-lead"] = ("contact", "T8: open or at a rail, first at 5 s"),
        ["late-reference"] = ("contact", "reference electrode was off, first at"),
        ["loose-lead"] = ("contact", "T8: open"),
        ["loose-reference"] = ("contact", "reference electrode"),
        ["late-rails"] = ("contact", "O1, O2: open or at a rail"),
        ["tone"] = ("contact", "drift on T8."),
        ["spikes"] = ("contact", "drift on T8."),
        ["pops"] = ("contact", "drift on T8."),
        ["drift"] = ("contact", "drift on T8."),
        ["converter-reset"] = ("identity", "ConverterReset"),
        ["no-battery"] = ("battery", "reads 0 V"),
        ["draining-battery"] = ("battery", "falls too fast"),
        ["bit-flip"] = ("injection", "changed on the way"),
        ["other-arithmetic"] = ("injection", "cleans differently"),
        ["long-pauses"] = ("loss", "loop was late"),
        ["lost-packet"] = ("loss", "vanish"),
        ["slow-link"] = ("latency", "wait on the link"),
        ["slow-interpreter"] = ("cpu", "to spare"),
        ["no-reconnect"] = ("reconnection", "did not come back"),
        ["reboot-on-drop"] = ("reconnection", "restarts"),
    };

    public static IEnumerable<object[]> EachDefectAndLink =>
        from defect in Defect.All
        from link in Enum.GetValues<LinkKind>()
        select new object[] { defect.Name, link };

    [Theory]
    [InlineData(LinkKind.Ble, CaptureKind.Polling)]
    [InlineData(LinkKind.Serial, CaptureKind.Ring)]
    public async Task A_sound_board_passes_every_check(LinkKind link, CaptureKind capture)
    {
        await using SimulatedHeadband board = new(new SimulatorOptions { Link = link, Capture = capture });
        RigReport report = await AcceptanceSuite.RunAsync(
            board, Quick, link == LinkKind.Ble ? board.OpenTransport(LinkKind.Serial) : null);

        Assert.Equal(AcceptanceSuite.CheckNames, report.Checks.Select(check => check.Name));
        Assert.All(report.Checks, AssertPassed);
        Assert.DoesNotContain(" 0 corrected", Find(report, "injection").Measured, StringComparison.Ordinal);
        Assert.Empty(board.Chip.Objections);
    }

    [Fact]
    public async Task The_limits_follow_the_boards_settings_which_stay_as_they_were()
    {
        DeviceSettings settings = new() { Gain = 2, Channels = 3, FrontalLeft = 2, Polarity = -1, DelayFrames = 60 };
        await using SimulatedHeadband board = new(new SimulatorOptions { Link = LinkKind.Serial, Settings = settings });
        int writes = board.Storage.Writes;
        Assert.All((await AcceptanceSuite.RunAsync(board, Quick)).Checks, AssertPassed);
        Assert.Equal(writes, board.Storage.Writes);
    }

    [Theory]
    [MemberData(nameof(EachDefectAndLink))]
    public async Task A_defect_fails_its_own_check_and_no_other(string defect, LinkKind link)
    {
        (string check, string advice) = Symptoms[defect];
        double[]? fixture = defect == "swapped-leads" ? Ladder : null;
        await using SimulatedHeadband board = Defect.Board([Named(defect)], new SimulatorOptions { Link = link }, fixture);
        RigReport report = await AcceptanceSuite.RunAsync(
            board, Quick with { LeadKilohms = fixture }, link == LinkKind.Ble ? board.OpenTransport(LinkKind.Serial) : null);

        // A board that polls notices a ringing DRDY by itself, unless a missed pulse cancels the extra one. It then does not
        // vouch for its losses either.
        bool IsOwnReport(CheckResult result) => defect == "drdy-ringing" && result is { Name: "loss", Verdict: Verdict.Fail };
        Assert.All(report.Checks.Where(IsOwnReport), result => Assert.Contains(advice, result.Advice, StringComparison.Ordinal));
        CheckResult failed = Assert.Single(report.Checks, result => result.Verdict != Verdict.Pass && !IsOwnReport(result));
        Assert.Equal((check, Verdict.Fail), (failed.Name, failed.Verdict));
        Assert.Contains(advice, failed.Advice, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Without_a_converter_the_fault_is_named_and_injection_still_runs()
    {
        await using SimulatedHeadband board = Board(board => board.Bus.MisoStuckAt = 0xFF);
        RigReport report = await AcceptanceSuite.RunAsync(board, Quick, board.OpenTransport(LinkKind.Serial));
        Assert.Equal(["injection", "battery"], report.Checks.Where(check => check.Verdict == Verdict.Pass).Select(c => c.Name));
        Assert.All(
            report.Checks.Where(check => check.Verdict != Verdict.Pass),
            check => Assert.Contains("BusStuckHigh", check.Advice, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_board_that_cannot_be_reached_fails_with_a_report()
    {
        await using SimulatedHeadband board = Board(board => board.Radio.IsPaired = false);
        RigReport report = await AcceptanceSuite.RunAsync(board, Quick);
        Assert.Equal((0, 1), (report.Count(Verdict.Pass), report.Count(Verdict.Fail)));
        Assert.Contains("passkey", Find(report, "identity").Advice, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_stream_that_ends_early_proves_nothing()
    {
        await using SimulatedHeadband board = new(
            new SimulatorOptions { Source = new GeneratedSignal((_, _) => 0) { Length = 500 } });
        Assert.Contains("ended early", (await RunOnlyAsync("loss", board, Quick)).Advice, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(10, Verdict.Pass)]
    [InlineData(51, Verdict.Fail)]
    public async Task A_fixture_must_read_as_its_resistors(double kilohms, Verdict verdict)
    {
        await using SimulatedHeadband board = OnFixture();
        Assert.Equal(verdict, (await RunOnlyAsync("contact", board, Quick with { FixtureKilohms = kilohms })).Verdict);
    }

    [Theory]
    [InlineData(1, 24, 50.5, 0.01)]
    [InlineData(2, 24, 59.5, -0.01)]
    [InlineData(3, 1, 60, 0.005)]
    public async Task A_wearer_with_dry_electrodes_in_a_humming_room_passes_and_a_noisy_lead_still_fails(
        int seed, int gain, double mainsHz, double clockError)
    {
        SimulatorOptions options = new()
        {
            Wearer = new()
            {
                Seed = seed,
                MainsHz = mainsHz,
                MainsMicrovolts = 400,
                SecondHarmonicMicrovolts = 20,
                OffsetMicrovolts = 80_000,
                BlinksPerMinute = 40,
            },
            Chip = new() { ClockError = clockError, NoiseFactor = 2 },
            Settings = new() { Gain = gain },
        };
        await using SimulatedHeadband board = Defect.Board([], options, Enumerable.Repeat(400.0, 8));
        board.Ble.Loses = packet => Packet.Decode(packet) is SamplesPacket samples && samples.FirstIndex % 100 < 5;

        AssertPassed(await RunOnlyAsync("contact", board, Quick));
        board.Chip.Inputs.Electrodes[0].NoiseMicrovolts = 14;
        Assert.Contains("noise on Fp1.", (await RunOnlyAsync("contact", board, Quick)).Advice, StringComparison.Ordinal);
    }

    // Each lead's probe current may be 20 % off, which reads as a resistor that is.
    [Theory]
    [InlineData(0.8, 1.2)]
    [InlineData(1.2, 0.8)]
    public async Task The_ladder_passes_at_the_datasheets_extremes_and_fails_with_neighbours_mixed(double even, double odd)
    {
        async Task<CheckResult> RunAsync(int lead, int toLead, int toNext)
        {
            await using SimulatedHeadband board = OnFixture();
            IList<int> wiring = board.Chip.Inputs.Wiring;
            (wiring[lead], wiring[lead + 1]) = (toLead, toNext);
            for (int channel = 0; channel < Ladder.Length; channel++)
            {
                double current = channel % 2 == 0 ? even : odd;
                board.Chip.Inputs.Electrodes[wiring[channel]].Ohms = 1000 * Ladder[wiring[channel]] * current;
            }

            return await RunOnlyAsync("contact", board, Quick with { LeadKilohms = Ladder });
        }

        AssertPassed(await RunAsync(0, 0, 1));
        for (int lead = 0; lead + 1 < Ladder.Length; lead++)
        {
            Assert.Contains("swapped", (await RunAsync(lead, lead + 1, lead)).Advice, StringComparison.Ordinal);
            Assert.Equal(Verdict.Fail, (await RunAsync(lead, lead, lead)).Verdict);
        }
    }

    [Fact]
    public async Task Equal_resistors_are_no_twins_and_a_list_must_fit_the_channels()
    {
        await using SimulatedHeadband board = OnFixture();
        AssertPassed(await RunOnlyAsync("contact", board, Quick with { FixtureKilohms = 10 }));
        CheckResult tooFew = await RunOnlyAsync("contact", board, Quick with { LeadKilohms = [10, 10] });
        Assert.Contains("one value, or 8", tooFew.Advice, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(24, 0, "drift on O2.", 0, 0, 200)]
    [InlineData(24, 249, "drift on O2.", 0, 0, -200)]
    [InlineData(1, 1900, "drift on O2.", 100, 0, 0)]
    [InlineData(24, 1500, "drift on O2.", 0, 100, 0)]
    [InlineData(1, 0, "", 5, 10, 10)]
    public async Task A_fixture_must_be_silent_in_every_second_whether_or_not_it_is_declared(
        int gain, int frame, string advice, double step, double driftPerSecond, double spike)
    {
        double Signal(long at, int channel) => (300 * Math.Sin(Math.Tau * 50.3 * at / 250))
            + (channel != 7 || at < frame + 30 ? 0 : step + (driftPerSecond * (at - frame) / 250)
                + (at == frame + 30 ? spike : 0));
        foreach (double? kilohms in new double?[] { 10, null })
        {
            GeneratedSignal source = new(Signal) { IsRecorded = false };
            await using SimulatedHeadband board = new(new SimulatorOptions { Source = source, Settings = new() { Gain = gain } });

            CheckResult result = await RunOnlyAsync("contact", board, Quick with { FixtureKilohms = kilohms });

            Assert.Equal(advice == "" ? Verdict.Pass : Verdict.Fail, result.Verdict);
            Assert.Contains(advice, result.Advice, StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task A_wearer_may_clench_but_a_lead_may_not_turn_noisy_for_good()
    {
        await using SimulatedHeadband board = new();
        board.Clock.Every(TimeSpan.FromSeconds(12), () => board.Wearer!.Clench(2));
        RigOptions longer = Quick with { Soak = TimeSpan.FromSeconds(40) };
        AssertPassed(await RunOnlyAsync("contact", board, longer));

        board.Clock.After(TimeSpan.FromSeconds(33), () => board.Chip.Inputs.Electrodes[0].NoiseMicrovolts = 20);

        Assert.Contains("noise on Fp1.", (await RunOnlyAsync("contact", board, longer)).Advice, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_battery_that_goes_in_mid_run_fails_and_one_that_runs_down_in_hours_passes()
    {
        await using SimulatedHeadband board = Board(board => board.Power.DrainMillivoltsPerHour = 300);
        AssertPassed(Find(await AcceptanceSuite.RunAsync(board, Quick), "battery"));

        board.Clock.After(TimeSpan.FromSeconds(10), () => board.Power.BatteryMillivolts = 0);

        Assert.Contains("0 V", Find(await AcceptanceSuite.RunAsync(board, Quick), "battery").Advice, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_board_that_streams_to_its_other_link_is_left_alone()
    {
        await using SimulatedHeadband board = new();
        await using HeadbandClient other = await HeadbandClient.ConnectAsync(board.OpenTransport(LinkKind.Serial));
        await other.StartAsync();

        RigReport report = await AcceptanceSuite.RunAsync(board, Quick);

        Assert.Contains("another program", Find(report, "identity").Advice, StringComparison.Ordinal);
        Assert.Equal(DeviceState.Streaming, board.Firmware.State);
    }

    [Fact]
    public async Task Injection_needs_a_cable_to_the_same_board()
    {
        await using SimulatedHeadband board = new();
        await using SimulatedHeadband other = new(
            new SimulatorOptions { Chip = new ChipOptions { Seed = 2 }, Link = LinkKind.Serial });
        Assert.Equal(Verdict.Skip, (await RunOnlyAsync("injection", board, Quick)).Verdict);
        Assert.Contains(
            "another headband", (await RunOnlyAsync("injection", board, Quick, other)).Advice, StringComparison.Ordinal);
    }

    private static async Task<CheckResult> RunOnlyAsync(
        string name, SimulatedHeadband board, RigOptions options, IHeadbandTransport? cable = null) =>
        Find(
            await AcceptanceSuite.RunAsync(board, options with { Skip = [.. AcceptanceSuite.CheckNames.Except([name])] }, cable),
            name);

    private static void AssertPassed(CheckResult check) => Assert.True(check.Verdict == Verdict.Pass, check.ToString());

    private static CheckResult Find(RigReport report, string name) => report.Checks.Single(check => check.Name == name);

    private static Defect Named(string name) => Defect.All.Single(defect => defect.Name == name);

    private static SimulatedHeadband OnFixture() => new(new SimulatorOptions { Source = Defect.Fixture });

    private static SimulatedHeadband Board(Action<SimulatedHeadband> damage)
    {
        SimulatedHeadband board = new();
        damage(board);
        return board;
    }
}
