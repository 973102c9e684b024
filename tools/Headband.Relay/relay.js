// Lends the browser's Bluetooth to the headband tool. RelayPage.cs is the other end, and decides when to connect.
const button = document.querySelector('button');
const say = (text) => (document.querySelector('#status').textContent = text);

const UNREACHABLE = 'The browser cannot reach the headband. Wake it with its button and bring it closer.';
const BUSY = 'The headband takes no more commands. Restart it.';
const REFUSED =
  'The headband took no command. Pair with its passkey; if you have before, remove it from the system’s Bluetooth list first.';

// A full command queue refuses a write with ATT error 17, which the browser reports as a failure for no known reason.
const BUSY_MS = 3000;
const RETRY_MS = 50;

let socket, gatt, device, control;
let connection = new AbortController();

const isOpen = () => socket.readyState === WebSocket.OPEN;
const tell = (news) => isOpen() && socket.send(JSON.stringify(news));

async function choose() {
  try {
    const filter = { services: [gatt.serviceUuid], ...(gatt.name && { name: gatt.name }) };
    device = await navigator.bluetooth.requestDevice({ filters: [filter] });
    button.hidden = true;
    tell({ chosen: device.name ?? '' });
  } catch {
    // The browser gives the same error for a closed list and for a missing adapter.
    say('No headband was chosen. If none was listed, switch Bluetooth on, let this browser use it, and wake the headband.');
  }
}

function disconnect() {
  connection.abort();
  control = undefined;
  device?.gatt.disconnect();
}

async function connect(id) {
  disconnect();
  const { signal } = (connection = new AbortController());
  say(`Connecting to ${device.name ?? 'the headband'}…`);
  const service = await (await device.gatt.connect()).getPrimaryService(gatt.serviceUuid);
  const commands = await service.getCharacteristic(gatt.controlUuid);
  const packets = await service.getCharacteristic(gatt.dataUuid);
  const onLost = () => {
    say('The link to the headband is lost.');
    tell({ lost: id });
  };
  packets.addEventListener('characteristicvaluechanged', () => isOpen() && socket.send(packets.value), { signal });
  device.addEventListener('gattserverdisconnected', onLost, { signal });
  await packets.startNotifications();
  signal.throwIfAborted();
  control = commands;
  say(`Connected to ${device.name ?? 'the headband'}. Keep this page open until the command ends.`);
}

// Before a connection has taken a write, any failure may be a lost bond, and some systems do not name that.
let trusted;
const isUnpaired = ({ name, message }) => name === 'SecurityError' || /pair|authent|authoriz|permitted/i.test(message);

/** Gives the problem, if the command was not taken. */
async function write(base64) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const commands = control;
  for (const deadline = performance.now() + BUSY_MS; ; await new Promise((resume) => setTimeout(resume, RETRY_MS))) {
    try {
      await commands.writeValueWithResponse(bytes);
      trusted = connection;
      return undefined;
    } catch (error) {
      if (!device.gatt.connected || !commands || commands !== control) return UNREACHABLE;
      if (isUnpaired(error)) return REFUSED;
      if (performance.now() > deadline) return trusted === connection ? BUSY : REFUSED;
    }
  }
}

function onMessage({ data }) {
  const message = JSON.parse(data);
  if (message.connect) {
    connect(message.connect)
      .catch(() => UNREACHABLE)
      .then((problem) => tell({ done: message.connect, problem }));
  } else if (message.write) {
    write(message.bytes).then((problem) => tell({ done: message.write, problem }));
  } else {
    gatt = message;
    button.hidden = false;
    say('Wake the headband and choose it. The first time, your system asks for its passkey.');
  }
}

// The page never opens a second socket: once the command has ended, another program may have its port.
function onClose({ reason }) {
  disconnect();
  button.hidden = true;
  say(reason || 'No headband command answers. Run it again, and open the whole address that it prints.');
}

if (navigator.bluetooth) {
  socket = new WebSocket(`ws://${location.host}/stream?key=${encodeURIComponent(location.hash.slice(1))}`);
  socket.addEventListener('message', onMessage);
  socket.addEventListener('close', onClose);
  button.addEventListener('click', choose);
  addEventListener('beforeunload', (event) => control && event.preventDefault());
} else {
  say('This browser has no Web Bluetooth. Copy this page’s address into Chrome or Edge. On Linux, use --from ble.');
}
