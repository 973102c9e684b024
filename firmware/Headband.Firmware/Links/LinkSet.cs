using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>The links that the board has.</summary>
internal sealed class LinkSet
{
    public readonly RadioLink? Radio;
    public readonly SerialLink? Serial;

    private readonly Ports _ports;

    public LinkSet(Ports ports, JobBoard board, SendQueue queue)
    {
        _ports = ports;
        if (ports.Radio is not null)
            Radio = new RadioLink(ports.Radio, board, ports.Clock, queue);
        if (ports.Serial is not null)
            Serial = new SerialLink(ports.Serial, new SerialDeframer(), board, ports.Clock, queue);
    }

    public void Advertise(string name, int serialNumber) =>
        _ports.Radio?.Start(Radio!.Inbox, name, InfoReply.FormatSerialNumber(serialNumber));

    public void UsePasskey(int passkey)
    {
        if (Radio is not null)
            Radio.Inbox.Passkey = passkey;
    }

    public void ClearBonds() => _ports.Radio?.ClearBonds();
}
