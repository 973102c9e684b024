using System.Runtime.Versioning;
using Headband.Client;
using Headband.Protocol;
using Headband.Recordings;
using PuppeteerSharp;

namespace Headband.Cli.Tests;

/// <summary>The real tool and the real page in Chromium. A stand-in for Web Bluetooth leads to a simulated headband.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class ChromiumTests : IDisposable
{
    private const string Bluetooth = $$"""
        const only = (uuid, known) => { if (!known[uuid]) throw new DOMException(uuid, 'NotFoundError'); return known[uuid]; };
        const device = Object.assign(new EventTarget(), { name: 'Ann <b>' });
        const drop = () => { device.gatt.connected = false; device.dispatchEvent(new Event('gattserverdisconnected')); };
        const listen = async (data) => {
          for (; device.gatt.connected; await new Promise((go) => setTimeout(go, 20))) {
            const packets = await radioTake();
            if (!packets) return drop();
            for (const bytes of packets) {
              data.value = new DataView(Uint8Array.from(bytes).buffer);
              data.dispatchEvent(new Event('characteristicvaluechanged'));
            }
          }
        };
        device.gatt = {
          connected: false,
          disconnect() { if (this.connected) drop(); },
          async connect() {
            if (!(this.connected = await radioConnect())) throw new DOMException('', 'NetworkError');
            const data = Object.assign(new EventTarget(), { startNotifications: async () => { listen(data); } });
            // Every other write finds the headband's queue full.
            let writes = 0;
            const full = new DOMException('GATT operation failed for unknown reason.', 'NotSupportedError');
            const control = { writeValueWithResponse: (bytes) => (writes++ % 2 ? Promise.reject(full) : radioWrite([...bytes])) };
            const getCharacteristic = async (uuid) => only(uuid, { '{{Gatt.DataUuid}}': data, '{{Gatt.ControlUuid}}': control });
            return { getPrimaryService: async (uuid) => only(uuid, { '{{Gatt.ServiceUuid}}': { getCharacteristic } }) };
          },
        };
        const requestDevice = async ({ filters }) => {
          if (!navigator.userActivation.isActive) throw new DOMException('', 'SecurityError');
          return only(filters[0].services[0], { '{{Gatt.ServiceUuid}}': device });
        };
        Object.defineProperty(navigator, 'bluetooth', { value: { requestDevice } });
        """;

    private const int HangMilliseconds = 180_000;

    private readonly TempFolder _folder = new();
    private readonly RunningHeadband _headband = new(options: null, exchange: _ => { });
    private int _samplesPackets;

    public void Dispose()
    {
        _headband.Dispose();
        _folder.Dispose();
    }

    [FactNeeding(Need.Chromium | Need.Linux)]
    public async Task A_recording_goes_on_through_a_lost_link_and_a_reloaded_page()
    {
        // In place of the user's browser, a script that notes what it was given.
        string script = _folder.PathOf("browser"), given = _folder.PathOf("given"), output = _folder.PathOf("out.bdf");
        File.WriteAllText(script, $"#!/bin/sh\nln -s \"$1\" '{given}'\n");
        File.SetUnixFileMode(script, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        using RunningTool tool = new(["record", "--from", "browser", "--test-signal", "--output", output], ("BROWSER", script));
        await using IBrowser chromium = await LaunchAsync();
        await tool.WaitUntilAsync(() => File.Exists(given));
        string opener = new FileInfo(given).LinkTarget!;
        Assert.Equal(
            UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute,
            File.GetUnixFileMode(Path.GetDirectoryName(opener)!));

        IPage page = await OpenPageAsync(chromium);
        async Task StreamAsync(int packets)
        {
            int until = _samplesPackets + packets;
            await tool.WaitUntilAsync(() => _samplesPackets > until);
        }

        await page.GoToAsync(new Uri(opener).AbsoluteUri);
        await ChooseAsync(page);
        await StreamAsync(40);
        await ExpectAsync(page, "Connected to Ann <b>.");
        _headband.Use(headband => headband.Ble.Disconnect());
        await StreamAsync(40);
        await page.ReloadAsync();
        _headband.Use(headband => headband.Ble.Disconnect());
        await ChooseAsync(page);
        await StreamAsync(40);
        ProcessResult result = await tool.InterruptAsync();

        Assert.True(result.ExitCode == 0, result.Error);
        Assert.Contains("link to the headband was lost", result.Error);
        Assert.Contains("page was closed", result.Error);
        Recording recording = Recording.Load(output);
        Assert.Equal(2, recording.Annotations.Count(annotation => annotation.Text == "BAD_gap"));
        Assert.InRange(recording.Samples[0].Count(microvolts => Math.Abs(Math.Abs(microvolts) - 1875) < 50), 600, int.MaxValue);
        await ExpectAsync(page, "The command has ended.");
        Assert.False(File.Exists(opener));
    }

    private static Task<IBrowser> LaunchAsync() => Puppeteer.LaunchAsync(new LaunchOptions
    {
        ExecutablePath = Prerequisites.Find("chromium"),
        Timeout = HangMilliseconds,
        Args = ["--no-sandbox", "--no-proxy-server", "--host-resolver-rules=\"MAP * ~NOTFOUND, EXCLUDE 127.0.0.1\""],
    });

    private static Task<IJSHandle> ExpectAsync(IPage page, string words) =>
        page.WaitForFunctionAsync("(words) => document.querySelector('#status')?.textContent.includes(words)", words);

    private static async Task ChooseAsync(IPage page)
    {
        await ExpectAsync(page, "choose it");
        await page.ClickAsync("button");
    }

    private async Task<IPage> OpenPageAsync(IBrowser chromium)
    {
        IPage page = await chromium.NewPageAsync();
        page.DefaultTimeout = page.DefaultNavigationTimeout = HangMilliseconds;
        page.Dialog += (_, leaving) => leaving.Dialog.Accept();
        await page.ExposeFunctionAsync("radioConnect", () => _headband.Use(headband => headband.Ble.Connect()));
        await page.ExposeFunctionAsync("radioTake", () => _headband.Use(headband => Take(headband.Ble)));
        await page.ExposeFunctionAsync("radioWrite", (int[] bytes) =>
        {
            _headband.Use(headband => headband.Ble.Write([.. bytes.Select(value => (byte)value)]));
            return true;
        });
        await page.EvaluateExpressionOnNewDocumentAsync($"{{ {Bluetooth} }}");
        return page;
    }

    private List<int[]>? Take(Simulator.BleLink link)
    {
        List<int[]> packets = [];
        while (link.IsConnected && link.TryReceive(out ReceivedPacket packet))
        {
            packets.Add([.. packet.Bytes]);
            _samplesPackets += Packet.Decode(packet.Bytes) is SamplesPacket ? 1 : 0;
        }

        return link.IsConnected ? packets : null;
    }
}
