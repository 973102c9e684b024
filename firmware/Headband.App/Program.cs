using Headband.Hal;
using Headband.Hal.Esp32;

namespace Headband.App;

/// <summary>The application for a stock image, which polls the converter.</summary>
internal static class Program
{
    public static void Main()
    {
        BoardDescription board = BootCheck.Board();
        Application.Run(board, new PolledRing(new PolledBus(board.Converter), new BoardClock()), buffered: false);
    }
}
