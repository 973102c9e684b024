using Headband.Board.Desktop;

namespace System.Threading;

/// <summary>Gives the board's code nanoCLR's threads, in virtual time.</summary>
internal sealed class Thread(ThreadStart start)
{
    public static void Sleep(int millisecondsTimeout) => Esp32.Running.Scheduler.Sleep(millisecondsTimeout);

    public void Start() => Esp32.Running.Scheduler.Start(start.Invoke);
}
