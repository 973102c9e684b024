using Headband.Dsp;
using Headband.Hal;
using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>
/// Keeps track of which electrodes can be trusted. An open one shows ahead of the packets by the cleaner's delay, so it
/// stays flagged in them for one more look, which is longer than any delay.
/// </summary>
internal sealed class ContactMonitor(byte[] frame, Pipeline cleaner, Packetizer packets, FrontEnd frontEnd)
{
    /// <summary>A bit a channel, and <see cref="Ads1299.ReferenceElectrode"/>.</summary>
    public int Open;

    public int Railed;
    public int Flat;

    private const int ChannelMask = Ads1299.ReferenceElectrode - 1;

    private StreamMode _mode;
    private int _lastLook;

    public void Begin(StreamMode mode)
    {
        _mode = mode;
        Open = Railed = Flat = _lastLook = 0;
        packets.OpenElectrodes = packets.ReferenceFlag = 0;
    }

    public void Refresh()
    {
        if (_mode is not (StreamMode.Electrodes or StreamMode.Injected))
            return;

        // The buffer holds the last good frame, unless a read has just failed.
        if (_mode == StreamMode.Electrodes && (frame[Ads1299.StatusOffset] & Ads1299.HeaderMask) == Ads1299.Header)
            Open = frontEnd.Chip.OpenElectrodes(frame);
        Railed = cleaner.RailedChannels;
        Flat = cleaner.FlatChannels;

        int bad = Open | _lastLook;
        _lastLook = Open;
        packets.OpenElectrodes = bad & ChannelMask;
        packets.ReferenceFlag = bad > ChannelMask ? SamplesPacket.ReferenceOffFlag : 0;
    }
}
