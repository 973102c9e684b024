namespace Headband.Transports.Tests;

public class BleTransportTests
{
    private const Need Bus = Need.DBus | Need.Linux;

    private readonly List<string> _asked = [];

    [FactNeeding(Bus)]
    public async Task Finds_pairs_and_streams_and_then_needs_no_passkey()
    {
        using MockBlueZ blueZ = await MockBlueZ.StartAsync();
        MockPeripheral headband = await blueZ.AddAsync("Headband-0001", Ramp.Options());

        await using (HeadbandClient client = await Streams.StartAsync(Transport(blueZ, null)))
        {
            headband.BusyWrites = 3;
            long index = await client.MarkAsync(5);
            List<StreamEvent> events = [.. await client.ReadToAsync(0.5), .. await client.FinishAsync()];
            Assert.Equal(events.Frames().Count(), events.AssertContiguous());
            Assert.Contains(new MarkerPlaced(index, 5), events);
            events.AssertRamp();
        }

        Assert.False(headband.Connected);
        await (await HeadbandClient.ConnectAsync(Transport(blueZ, headband.Address))).DisposeAsync();
        Assert.Equal("KeyboardOnly", blueZ.AgentCapability);
        Assert.Equal(["Headband-0001"], _asked);
    }

    [TheoryNeeding(Bus)]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Pairs_again_unasked_with_the_same_headband_when_it_reboots(bool abortsConnection)
    {
        using MockBlueZ blueZ = await MockBlueZ.StartAsync();
        MockPeripheral stranger = await blueZ.AddAsync("Other"), headband = await blueZ.AddAsync("Mine");
        headband.StaleBondAbortsConnection = abortsConnection;
        await using HeadbandClient client = await Streams.StartAsync(Transport(blueZ, "mine"));
        MockPeripheral namesake = await blueZ.AddAsync("Mine");

        headband.Reboot();
        List<StreamEvent> events = await client.ReadUntilAsync(next => next is Gap);

        Assert.Contains(events, next => next is LinkLost);
        Assert.Equal((2, 0, 0), (headband.Pairings, stranger.Pairings, namesake.Pairings));
        Assert.Single(_asked);
    }

    [FactNeeding(Bus)]
    public async Task Aborted_connections_are_tried_again_and_cost_no_bond()
    {
        using MockBlueZ blueZ = await MockBlueZ.StartAsync();
        MockPeripheral headband = await blueZ.AddAsync("Mine");

        foreach (int aborts in new[] { 2, 9 })
        {
            headband.Aborts = aborts;
            await (await HeadbandClient.ConnectAsync(Transport(blueZ, headband.Address))).DisposeAsync();
        }

        Assert.Equal((1, 1), (headband.Pairings, _asked.Count));
    }

    [FactNeeding(Bus)]
    public async Task A_wrong_passkey_is_named_and_leaves_no_connection()
    {
        using MockBlueZ blueZ = await MockBlueZ.StartAsync();
        MockPeripheral headband = await blueZ.AddAsync("Mine");

        await AssertFailsAsync(new BleTransport(headband.Address, _ => 111111, blueZ.Address), "refused the passkey");

        Assert.False(headband.Connected);
    }

    [FactNeeding(Bus)]
    public async Task A_bond_is_kept_when_there_is_no_passkey_to_make_another()
    {
        using MockBlueZ blueZ = await MockBlueZ.StartAsync();
        MockPeripheral headband = await blueZ.AddAsync("Mine");
        headband.Paired = true;

        await AssertFailsAsync(
            new BleTransport(headband.Address, _ => throw new IOException("No passkey."), blueZ.Address), "No passkey.");

        Assert.True(headband.Paired);
    }

    [FactNeeding(Bus)]
    public async Task Says_what_is_missing_or_ambiguous()
    {
        using MockBlueZ blueZ = await MockBlueZ.StartAsync();
        BleTransport Hasty(string? name) => new(name, _ => 0, blueZ.Address) { ScanLimit = TimeSpan.Zero };

        await AssertFailsAsync(Hasty(null), "No headband answers");
        await blueZ.AddAsync("One");
        await blueZ.AddAsync("Two\u001b[2J");
        await AssertFailsAsync(Hasty(null), "Choose one: ble:24:6F:28:00:00:01 (One) or ble:24:6F:28:00:00:02 (Two[2J).");
        await AssertFailsAsync(Hasty("Three"), "No headband in range is called Three");
        blueZ.Powered = false;
        await AssertFailsAsync(Hasty(null), "Bluetooth is off");
        await blueZ.LeaveBusAsync();
        await AssertFailsAsync(Hasty(null), "BlueZ is not running");

        using TempFolder empty = new();
        await AssertFailsAsync(new BleTransport(null, _ => 0, $"unix:path={empty.PathOf("no-bus")}"), "BlueZ is not running");
    }

    [FactNeeding(Bus)]
    public async Task A_link_that_any_program_listens_to_is_left_alone_and_one_left_behind_is_taken()
    {
        using MockBlueZ blueZ = await MockBlueZ.StartAsync();
        MockPeripheral headband = await blueZ.AddAsync("Mine");
        headband.Running.Use(device => device.RunUntil(device.Ble.Connect, TimeSpan.FromSeconds(5)));
        while (!headband.Connected)
            await Task.Delay(10);

        headband.Notifying = true;
        await AssertFailsAsync(Transport(blueZ, headband.Address), "Mine is in use");
        Assert.True(headband.Connected && headband.Notifying);

        headband.Notifying = false;
        await using HeadbandClient first = await HeadbandClient.ConnectAsync(Transport(blueZ, headband.Address));

        // In a dropout, too.
        headband.Running.Use(device => device.Ble.Disconnect());
        await AssertFailsAsync(Transport(blueZ, headband.Address), "Mine is in use");
    }

    [FactNeeding(Bus)]
    public async Task Losing_BlueZ_is_a_lost_link()
    {
        using MockBlueZ blueZ = await MockBlueZ.StartAsync();
        MockPeripheral headband = await blueZ.AddAsync("Mine");
        await using HeadbandClient client =
            await Streams.StartAsync(Transport(blueZ, headband.Address), new() { ReconnectFor = TimeSpan.Zero });

        await blueZ.LeaveBusAsync();

        IOException lost = await Assert.ThrowsAsync<IOException>(() => client.ReadUntilAsync(_ => false));
        Assert.Contains("Bluetooth service has stopped", lost.Message, StringComparison.Ordinal);
    }

    private static async Task AssertFailsAsync(BleTransport transport, string message) => Assert.Contains(
        message, (await Assert.ThrowsAsync<IOException>(() => HeadbandClient.ConnectAsync(transport))).Message,
        StringComparison.Ordinal);

    private BleTransport Transport(MockBlueZ blueZ, string? name) => new(
        name,
        headband =>
        {
            _asked.Add(headband);
            return MockPeripheral.Passkey;
        },
        blueZ.Address);
}
