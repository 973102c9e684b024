using Headband.Protocol;

namespace Headband.Firmware;

/// <summary>Takes one command at a time: admits it, carries it out, and answers it, at once unless it is an injection.</summary>
internal sealed class CommandRunner(
    JobBoard board, LinkSet links, StreamControl stream, CommandHandlers handlers, Housekeeping housekeeping)
{
    // The link whose command has been carried out, and waits for its answer.
    private Link? _link;
    private Link? _lastServed;

    /// <summary>Asks for a turn if a command is waiting for something that has now happened.</summary>
    public void Poll()
    {
        if (_link is null ? Choose() is not null : CanAnswer(_link))
            board.Pending |= Jobs.Command;
    }

    /// <summary>Drops the command of a client that has gone.</summary>
    public void Forget(Link link)
    {
        if (link != _link)
            return;
        _link = null;
        board.Pending |= Jobs.Command;
    }

    public void Run()
    {
        if (_link is null && (_link = Choose()) is not null)
            Execute(_link);
        if (_link is not null && CanAnswer(_link))
            Answer(_link);
    }

    /// <summary>A link with a command and room for its reply. They take turns, and one that is stuck holds up no other.</summary>
    private Link? Choose()
    {
        Link? radio = links.Radio;
        Link? serial = links.Serial;
        if (serial is null || serial.CommandLength == 0 || !serial.CanReply)
            return radio is not null && radio.CommandLength != 0 && radio.CanReply ? radio : null;
        return _lastServed == serial && radio is not null && radio.CommandLength != 0 && radio.CanReply ? radio : serial;
    }

    private void Execute(Link link)
    {
        byte[] command = link.Command;
        handlers.Reply.Begin(link.CommandLength > CommandLayout.TokenAt ? command[CommandLayout.TokenAt] : 0, command[0]);
        CommandResult result = CommandRules.Admit(link, link == links.Serial, stream.IsRunning);
        if (result == CommandResult.Ok)
            handlers.Execute(link);
        else
            handlers.Reply.Refuse(result);
    }

    // Lock step: an injection is answered when its frames are through and all that they completed has been sent.
    private bool CanAnswer(Link link) =>
        link.Command[0] != (int)CommandCode.Inject
        || link != stream.Link
        || stream.Plan.Mode != StreamMode.Injected
        || !(link.Busy || stream.OwesFrames);

    private void Answer(Link link)
    {
        Reply reply = handlers.Reply;
        if (reply.Attachment is null)
            link.Post(reply.Words, reply.Length);
        else
            link.PostReply(reply.Words, reply.Attachment);

        if (link.CommandIsAuthenticated)
            housekeeping.KeepAwake();
        link.CommandLength = 0;
        _lastServed = link;
        _link = null;

        // The other link may have a command waiting its turn.
        Link? other = link == links.Serial ? links.Radio : links.Serial;
        if (other is not null && other.CommandLength != 0)
            board.Pending |= Jobs.Command;
    }
}
