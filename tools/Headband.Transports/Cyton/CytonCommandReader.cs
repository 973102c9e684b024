namespace Headband.Transports;

/// <summary>Cuts the host's bytes into Cyton commands, most of which are one character long.</summary>
internal sealed class CytonCommandReader(TimeProvider clock)
{
    /// <summary>Opens a command to the Cyton's USB dongle rather than to the board.</summary>
    public const char DonglePrefix = '\u00F0';

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private string _partial = "";
    private long _began;

    /// <summary>The command that this byte completes, or null.</summary>
    public string? Add(byte next)
    {
        if (_partial.Length == 0)
            _began = clock.GetTimestamp();
        _partial += (char)next;
        return IsComplete(_partial) ? Take() : null;
    }

    /// <summary>A command that has stayed unfinished for too long, or null.</summary>
    public string? TakeOverdue() => _partial.Length > 0 && clock.GetElapsedTime(_began) > Patience ? Take() : null;

    private string Take()
    {
        string command = _partial;
        _partial = "";
        return command;
    }

    private static bool IsComplete(string command) => command switch
    {
        ['x', ..] => command.Length == "x1060110X".Length || command[^1] == 'X',
        ['z', ..] => command.Length == "z100Z".Length || command[^1] == 'Z',

        // Setting the radio's channel, overriding it, and setting its poll time each take a value.
        [DonglePrefix, '\u0001' or '\u0002' or '\u0004', ..] => command.Length == 3,
        ['~' or '/' or '`' or DonglePrefix, ..] => command.Length == 2,
        _ => true,
    };
}
