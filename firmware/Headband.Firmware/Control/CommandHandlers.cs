using Headband.Protocol;
using static Headband.Protocol.CommandLayout;

namespace Headband.Firmware;

/// <summary>What each admitted command does. Those that are allowed in mid-stream fit one slice and allocate nothing.</summary>
internal sealed class CommandHandlers(
    Ports ports, LinkSet links, StreamControl stream, FrontEnd frontEnd, SettingsStore settings, Battery battery, Health health,
    StatusReporter status)
{
    public readonly Reply Reply = new();

    public void Execute(Link link)
    {
        switch ((CommandCode)link.Command[0])
        {
            case CommandCode.GetInfo: GetInfo(); break;
            case CommandCode.GetStatus: GetStatus(link); break;
            case CommandCode.GetTime: GetTime(); break;
            case CommandCode.GetSettings: GetSettings(link); break;
            case CommandCode.SetSettings: SetSettings(link.Command, link.CommandLength); break;
            case CommandCode.ResetSettings: Save(SettingsStore.Defaults(settings.SerialNumber), settings.Passkey); break;
            case CommandCode.Start: Start(link); break;
            case CommandCode.Stop: Stop(link); break;
            case CommandCode.SetCleaning: SetCleaning(link.Command[ArgumentsAt]); break;
            case CommandCode.Marker: PlaceMarker(link.Command); break;
            case CommandCode.Inject: Inject(link.Command, link.CommandLength); break;
            case CommandCode.GetPasskey: Reply.Say(settings.Passkey, PasskeyReply.Length); break;
            case CommandCode.SetPasskey: SetPasskey(Wire.Int32(link.Command, ArgumentsAt)); break;
            case CommandCode.ClearBonds: links.ClearBonds(); break;
        }
    }

    private void GetInfo()
    {
        Capabilities can = Capabilities.Cleaning | Capabilities.SelfTest | Capabilities.Impedance | Capabilities.Trigger
            | (links.Serial is null ? Capabilities.None : Capabilities.Injection)
            | (ports.IsSimulated ? Capabilities.Simulated : Capabilities.None)
            | (battery.Millivolts != 0 ? Capabilities.BatteryGauge
                : ports.HasBatteryGauge ? Capabilities.BatteryMissing : Capabilities.None);
        int channels = frontEnd.Works ? frontEnd.Channels : 0;
        InfoReply.WriteBody(Reply.Words, FirmwareVersion.Packed, frontEnd.Id, channels, can, settings.SerialNumber);
        Reply.Length = InfoReply.Length;
    }

    private void GetStatus(Link link)
    {
        if (Fits(link, StatusPacket.Length))
            status.Request(link);
    }

    private void GetTime()
    {
        TimeReply.WriteBody(Reply.Words, ports.Clock.Microseconds());
        Reply.Length = TimeReply.Length;
    }

    private void GetSettings(Link link)
    {
        if (Fits(link, settings.Reply.Length))
            Reply.Attachment = settings.Reply;
    }

    private void SetSettings(byte[] command, int length)
    {
        if (!SettingsCodec.IsWellFormed(command, ArgumentsAt, length))
        {
            Reply.Refuse(CommandResult.Malformed);
            return;
        }

        CommandResult result = SettingsCodec.Check(command, ArgumentsAt, length, out int key);
        if (result != CommandResult.Ok)
        {
            Reply.Refuse(result, key);
            return;
        }

        DeviceSettings wanted = settings.Read();
        SettingsCodec.ReadKnown(wanted, command, ArgumentsAt, length);

        // Flash wears, and an app may well send the same settings at every connection.
        if (Suit(wanted) && SettingsCodec.Encode(wanted, settings.Read()).Length != 0)
            Save(wanted, settings.Passkey);
    }

    private void SetPasskey(int passkey)
    {
        if (passkey is < 0 or > Commands.MaxPasskey)
        {
            Reply.Refuse(CommandResult.InvalidValue);
        }
        else if (Save(settings.Read(), passkey))
        {
            links.UsePasskey(passkey);
            links.ClearBonds();
        }
    }

    private void Start(Link link)
    {
        byte[] command = link.Command;
        var mode = (StreamMode)command[StartModeAt];
        if (mode > StreamMode.Injected || command[StartFlagsAt] > CleaningFlag)
            Reply.Refuse(CommandResult.InvalidValue);
        else if (mode == StreamMode.Injected && link != links.Serial)
            Reply.Refuse(CommandResult.SerialOnly);
        else if (battery.IsNearlyFlat)
            Reply.Refuse(CommandResult.BatteryFlat);
        else if (Fits(link, Gatt.MinMtu - Gatt.NotificationOverhead))
            Start(link, mode, command[StartFlagsAt] == CleaningFlag, Wire.Int32(command, StartIndexAt));
    }

    private void Start(Link link, StreamMode mode, bool cleaning, int firstIndex)
    {
        DeviceSettings current = settings.Read();
        Fault fault = stream.Prepare(converter: mode != StreamMode.Injected);
        if (fault == Fault.None && Suit(current))
            fault = stream.Start(link, current, mode, firstIndex);
        if (fault != Fault.None)
            Reply.Refuse(CommandResult.Fault, (int)fault);
        if (!stream.IsRunning)
            return;

        stream.SetCleaning(cleaning);
        StartReply.WriteBody(Reply.Words, mode, stream.Plan.Channels, current.Gain, stream.Plan.DelayFrames, firstIndex);
        Reply.Length = StartReply.Length;
    }

    private void Stop(Link link)
    {
        Reply.Say(link == stream.Link ? 1 : 0, StopReply.Length);
        stream.Stop(StopReason.Requested);
    }

    private void SetCleaning(int on)
    {
        if (on > 1)
            Reply.Refuse(CommandResult.InvalidValue);
        else
            stream.SetCleaning(on == 1);
    }

    private void PlaceMarker(byte[] command)
    {
        int flags = command[MarkerFlagsAt];
        if (flags > UseIndexFlag)
        {
            Reply.Refuse(CommandResult.InvalidValue);
            return;
        }

        int index = flags == UseIndexFlag ? Wire.Int32(command, MarkerIndexAt) : stream.NewestIndex;
        stream.Mark(Wire.UInt16(command, MarkerCodeAt), index);
        Reply.Say(index, MarkerReply.Length);
    }

    private void Inject(byte[] command, int length)
    {
        int frameBytes = SamplesPacket.SampleBytes * stream.Plan.Channels;
        int frames = (length - InjectFramesAt) / frameBytes;
        if (stream.Plan.Mode != StreamMode.Injected || !stream.IsRunning)
            Reply.Refuse(CommandResult.NotStreaming);
        else if (InjectFramesAt + frames * frameBytes != length || frames > Commands.MaxInjectedFrames)
            Reply.Refuse(CommandResult.Malformed);
        else
            stream.Inject(Wire.UInt16(command, InjectSkipAt), command, InjectFramesAt, frames);
    }

    // Each of these refuses the command if its answer is no.
    private bool Fits(Link link, int packetBytes)
    {
        if (packetBytes > link.MaxPacket)
            Reply.Refuse(CommandResult.MtuTooSmall, packetBytes + Gatt.NotificationOverhead);
        return packetBytes <= link.MaxPacket;
    }

    private bool Suit(DeviceSettings wanted)
    {
        SettingKey invalid = wanted.FirstInvalid(frontEnd.Channels);
        if (invalid != SettingKey.None)
            Reply.Refuse(CommandResult.InvalidSetting, (int)invalid);
        return invalid == SettingKey.None;
    }

    private bool Save(DeviceSettings wanted, int passkey)
    {
        if (settings.Save(wanted, passkey))
            return true;

        health.Report(Fault.Storage);
        Reply.Refuse(CommandResult.Fault, (int)Fault.Storage);
        return false;
    }
}
