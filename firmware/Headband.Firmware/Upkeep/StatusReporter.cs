using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>Gathers a status, and sends it to the links that want one.</summary>
internal sealed class StatusReporter(JobBoard board, LinkSet links, StreamControl stream, Battery battery)
{
    private readonly int[] _words = new int[StatusPacket.Length / 4];

    public void Request(Link link)
    {
        link.WantsStatus = true;
        board.Pending |= Jobs.Status;
    }

    public void Run()
    {
        stream.Describe(_words, battery);
        Send(links.Radio);
        Send(links.Serial);
    }

    private void Send(Link? link)
    {
        if (link is null || !link.WantsStatus)
            return;
        link.WantsStatus = false;
        link.Post(_words, StatusPacket.Length);
    }
}
