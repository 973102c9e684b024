using System.Collections.Concurrent;
using System.Text;

namespace Headband.Cli.Tests;

/// <summary>Standard input for a simulated session, whose clock must stand still until a line has been taken.</summary>
internal sealed class Keyboard : MemoryStream
{
    private readonly BlockingCollection<byte[]> _typed = [];
    private readonly BlockingCollection<bool> _taken = [];
    private bool _holdsLine;

    /// <summary>Returns when the reader has dealt with the line and asks for the next.</summary>
    public void Type(string line)
    {
        _typed.Add(Encoding.UTF8.GetBytes(line + "\n"));
        _taken.Take();
    }

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (_holdsLine)
            _taken.Add(true);
        _holdsLine = _typed.TryTake(out byte[]? line, Timeout.Infinite);
        line?.CopyTo(buffer, offset);
        return line?.Length ?? 0;
    }

    protected override void Dispose(bool disposing)
    {
        _typed.CompleteAdding();
        base.Dispose(disposing);
    }
}
