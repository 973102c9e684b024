using System.Runtime.InteropServices;
using System.Text;

namespace Headband.Cli;

/// <summary>
/// Makes a closed terminal end the job as Ctrl-C does, so that a recording is completed. Under nohup it does not.
/// </summary>
internal sealed class HangUp : IDisposable
{
    private readonly CancellationTokenSource _closed = new();
    private readonly TaskCompletionSource _finished = new();
    private readonly PosixSignalRegistration _signal;

    public HangUp(TimeSpan timeToFinish)
    {
        if (!Console.IsOutputRedirected)
            Console.SetOut(new Terminal(Console.Out));
        if (!Console.IsErrorRedirected)
            Console.SetError(new Terminal(Console.Error));
        _signal = PosixSignalRegistration.Create(PosixSignal.SIGHUP, context =>
        {
            _closed.Cancel();

            // Windows ends the process as soon as this returns.
            context.Cancel = _finished.Task.Wait(timeToFinish);
        });
    }

    public CancellationToken Token => _closed.Token;

    public void Dispose()
    {
        _finished.TrySetResult();
        _signal.Dispose();
    }

    /// <summary>A terminal that has gone fails every write, even before its signal comes. That must not end the job.</summary>
    private sealed class Terminal(TextWriter screen) : TextWriter
    {
        public override Encoding Encoding => screen.Encoding;

        public override void Write(char value) => Write(value.ToString());

        public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

        public override void Write(string? value)
        {
            try
            {
                screen.Write(value);
            }
            catch (IOException)
            {
                // Nobody is reading.
            }
        }
    }
}
