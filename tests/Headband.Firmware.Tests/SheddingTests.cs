namespace Headband.Firmware.Tests;

/// <summary>A loop that falls behind, on a board whose ring reads are made slow and then quick again.</summary>
public class SheddingTests
{
    private readonly Bench _bench = Bench.Wearing(new SimulatorOptions { Capture = CaptureKind.Ring });

    public SheddingTests() => _bench.Ble.Start();

    [Fact]
    public void It_pauses_cleaning_before_it_loses_a_frame_and_takes_it_back()
    {
        _bench.Run(5);
        SlowDown(28);
        _bench.Await(() => _bench.Ble.All<StatusPacket>().Any(status => status.CleaningPaused), seconds: 20);
        SlowDown(0);
        int shedAt = _bench.Ble.Packets.Count;
        _bench.Run(3);
        Assert.DoesNotContain(_bench.Ble.Packets.Skip(shedAt + 10).OfType<SamplesPacket>(), packet => packet.Corrected);
        _bench.Run(40);

        List<(bool, bool, bool)> states = [];
        foreach (StatusPacket status in _bench.Ble.All<StatusPacket>())
        {
            if (states is [] || states[^1] != (status.LearningPaused, status.CleaningPaused, status.Cleaning))
                states.Add((status.LearningPaused, status.CleaningPaused, status.Cleaning));
        }

        Assert.Equal([(false, false, true), (true, true, false), (false, false, true)], states);
        Assert.Contains(_bench.Ble.All<SamplesPacket>().TakeLast(400), packet => packet.Corrected);
        Assert.Equal(0, _bench.Ble.Stop().LostInCapture);
    }

    [Fact]
    public void One_long_hold_up_sheds_nothing()
    {
        _bench.Run(3);
        _bench.Freeze(400);
        _bench.Run(3);

        Assert.DoesNotContain(_bench.Ble.All<StatusPacket>(), status => status.LearningPaused);
    }

    [Fact]
    public void A_new_stream_starts_with_all_of_its_work()
    {
        SlowDown(30);
        _bench.Await(() => _bench.Ble.All<StatusPacket>().Any(status => status.CleaningPaused), seconds: 20);
        SlowDown(0);
        _bench.Ble.Stop();

        _bench.Ble.Start();

        Assert.Equal((false, true), (_bench.Ble.Status().LearningPaused, _bench.Ble.Status().Cleaning));
    }

    [Fact]
    public void Each_pause_is_much_longer_than_the_last_so_a_board_that_is_too_slow_settles()
    {
        LoadShedder shedder = new();
        List<int> pauses = [0];

        // It falls behind by 15 frames a look while it cleans, and catches up by as many while it does not.
        for (int look = 0, backlog = 0; look < 15 * 250; look++)
        {
            bool resting = shedder.MustRest(backlog);
            backlog = Math.Max(backlog + (resting ? -15 : 15), 0);
            if (resting)
                pauses[^1]++;
            else if (pauses[^1] != 0)
                pauses.Add(0);
        }

        Assert.Equal(3, pauses.Count);
        Assert.InRange(pauses.Sum(), 0.98 * 15 * 250, 15 * 250);
    }

    private void SlowDown(int millisecondsARead) =>
        _bench.Board.Clock.Costs = new PortCosts { RingRead = TimeSpan.FromMilliseconds(millisecondsARead) };
}
