// Replays messages over lasting TCP connections in ns-3. It is a program of its own because ns-3 is
// under the GPL: it uses nothing of sleepysim, and nothing of sleepysim links to it.
//
// It reads these lines, with rates in bit/s and times in nanoseconds, and prints each write's
// delay:
//   tcp CONNECTIONS LOSS WINDOW SEED
//   party UPLINK DOWNLINK LATENCY
//   link RATE LATENCY LOSS SHARED
//   route SENDER RECIPIENT COUNT LINK...
//   write TIME SENDER RECIPIENT BYTES
#include <algorithm>
#include <cstdint>
#include <deque>
#include <iostream>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <ns3/core-module.h>
#include <ns3/internet-module.h>
#include <ns3/network-module.h>
#include <ns3/point-to-point-module.h>
#include <ns3/traffic-control-module.h>

namespace {

using namespace ns3;
using Pair = std::pair<int, int>;

constexpr std::uint32_t segment_bytes = 1448;
constexpr std::uint32_t first_address = 0x0a000001;
constexpr int warming_writes = 3;

struct Job {
  struct Party {
    double uplink;
    double downlink;
    std::int64_t latency;
  };
  struct Link {
    double rate;
    std::int64_t latency;
    double loss;
    bool shared;
  };
  struct Write {
    std::int64_t time;
    Pair ends;
    std::uint64_t bytes;
  };

  std::string connections;
  double loss = 0;
  std::uint32_t window = 0;
  std::uint64_t seed = 0;
  std::vector<Party> parties;
  std::vector<Link> links;
  std::map<Pair, std::vector<int>> routes;
  std::vector<Write> writes;
};

Job read_job(std::istream& in) {
  Job job;
  for (std::string word; in >> word;) {
    if (word == "tcp") {
      in >> job.connections >> job.loss >> job.window >> job.seed;
    } else if (word == "party") {
      Job::Party& party = job.parties.emplace_back();
      in >> party.uplink >> party.downlink >> party.latency;
    } else if (word == "link") {
      Job::Link& link = job.links.emplace_back();
      in >> link.rate >> link.latency >> link.loss >> link.shared;
    } else if (word == "route") {
      Pair ends;
      std::size_t count = 0;
      in >> ends.first >> ends.second >> count;
      job.routes[ends].resize(count);
      for (int& link : job.routes[ends]) in >> link;
    } else {
      Job::Write& write = job.writes.emplace_back();
      in >> write.time >> write.ends.first >> write.ends.second >> write.bytes;
    }
  }
  return job;
}

void configure_tcp(const Job& job) {
  RngSeedManager::SetRun(job.seed);
  Config::SetDefault("ns3::TcpL4Protocol::SocketType", TypeIdValue(TcpCubic::GetTypeId()));
  Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(segment_bytes));
  Config::SetDefault("ns3::TcpSocket::InitialCwnd", UintegerValue(10));
  Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(1U << 30U));
  Config::SetDefault("ns3::TcpSocket::RcvBufSize", UintegerValue(job.window));
  Config::SetDefault("ns3::TcpSocket::DataRetries", UintegerValue(100));
  // As in Linux. ns-3's own 200 ms would set off the retransmission timer.
  Config::SetDefault("ns3::TcpSocket::DelAckTimeout", TimeValue(MilliSeconds(40)));
  // Together these give Linux's timer: the round trip plus at least 200 ms.
  Config::SetDefault("ns3::TcpSocketBase::MinRto", TimeValue(MilliSeconds(200)));
  Config::SetDefault("ns3::TcpSocketBase::ClockGranularity", TimeValue(MilliSeconds(200)));
}

/// Hosts with IP and TCP, joined by point-to-point links. Our routes are given, not computed, so a
/// packet is handed from link to link by its addresses.
class Wires {
 public:
  explicit Wires(const Job& job) : chance_(CreateObject<UniformRandomVariable>()) {
    for (const Job::Party& party : job.parties) add_host(party);
    std::map<int, Ptr<NetDevice>> shared;
    for (const auto& [ends, links] : job.routes) {
      std::vector<Hop>& hops = routes_[ends];
      for (const int number : links) {
        const Job::Link& link = job.links[number];
        Ptr<NetDevice> own;
        Ptr<NetDevice>& device = link.shared ? shared[number] : own;
        if (!device) device = add_link(link);
        hops.push_back({device, link.loss});
      }
      hops.push_back({downlinks_[ends.second], job.loss});
    }
  }

  Ptr<Node> host(int party) const { return hosts_.Get(party); }
  void start_losing() { loses_ = true; }

 private:
  struct Hop {
    Ptr<NetDevice> device;
    double loss;
  };

  /// The second device hands what it receives to the next link.
  NetDeviceContainer join(const Ptr<Node>& node, double rate, std::int64_t latency) {
    PointToPointHelper helper;
    helper.SetDeviceAttribute("DataRate", DataRateValue(static_cast<std::uint64_t>(rate)));
    helper.SetChannelAttribute("Delay", TimeValue(NanoSeconds(latency)));
    NetDeviceContainer devices = helper.Install(node, CreateObject<Node>());
    devices.Get(1)->SetReceiveCallback(MakeCallback(&Wires::forward, this));
    return devices;
  }

  static void drop_past_100_ms(const Ptr<NetDevice>& device, double rate) {
    const auto bytes = static_cast<std::uint32_t>(std::clamp(rate / 80, 3004.0, 1e9));
    DynamicCast<PointToPointNetDevice>(device)->GetQueue()->SetMaxSize(
        {QueueSizeUnit::BYTES, bytes});
  }

  Ptr<NetDevice> add_link(const Job::Link& link) {
    const Ptr<NetDevice> device = join(CreateObject<Node>(), link.rate, link.latency).Get(0);
    drop_past_100_ms(device, link.rate);
    return device;
  }

  void add_host(const Job::Party& party) {
    hosts_.Create(1);
    const Ptr<Node> node = hosts_.Get(hosts_.GetN() - 1);
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.SetRoutingHelper(Ipv4StaticRoutingHelper());
    stack.Install(node);
    const NetDeviceContainer devices = join(node, party.uplink, party.latency);
    downlinks_.push_back(devices.Get(1));
    downlinks_.back()->SetAttribute("DataRate",
                                    DataRateValue(static_cast<std::uint64_t>(party.downlink)));
    drop_past_100_ms(downlinks_.back(), party.downlink);

    // The uplink is fair between connections, and never drops.
    DynamicCast<PointToPointNetDevice>(devices.Get(0))->GetQueue()->SetMaxSize(QueueSize("1p"));
    TrafficControlHelper control;
    control.SetRootQueueDisc("ns3::FqCoDelQueueDisc", "Target", StringValue("1000s"), "Interval",
                             StringValue("1000s"), "MaxSize", StringValue("100000000p"), "Flows",
                             UintegerValue(1U << 30U));
    control.Install(devices.Get(0));
    addresses_.Assign(NetDeviceContainer(devices.Get(0)));
  }

  bool forward(Ptr<NetDevice> at, Ptr<const Packet> packet, std::uint16_t protocol,
               const Address& /*from*/) {
    Ipv4Header header;
    packet->PeekHeader(header);
    const std::vector<Hop>& hops = routes_.at(
        {header.GetSource().Get() - first_address, header.GetDestination().Get() - first_address});
    const auto last = std::find_if(hops.begin(), hops.end() - 1, [&](const Hop& hop) {
      return hop.device->GetChannel() == at->GetChannel();
    });
    const Hop& next = last == hops.end() - 1 ? hops.front() : *(last + 1);
    if (loses_ && next.loss > 0 && chance_->GetValue() < next.loss) return true;
    next.device->Send(packet->Copy(), next.device->GetBroadcast(), protocol);
    return true;
  }

  Ptr<UniformRandomVariable> chance_;
  bool loses_ = false;
  NodeContainer hosts_;
  Ipv4AddressHelper addresses_{"10.0.0.0", "255.255.0.0"};
  std::vector<Ptr<NetDevice>> downlinks_;
  std::map<Pair, std::vector<Hop>> routes_;
};

/// Reaches the protected state of a socket.
struct SocketState : TcpSocketBase {
  static constexpr auto control_block = &SocketState::m_tcb;
  static constexpr auto timeout = &SocketState::m_rto;
};

class Connection {
 public:
  Connection(const Wires& wires, Pair ends, std::string policy) : policy_(std::move(policy)) {
    const auto port = static_cast<std::uint16_t>(1000 + ends.first);
    const auto open = [&](int party) {
      return Socket::CreateSocket(wires.host(party), TcpSocketFactory::GetTypeId());
    };
    const Ptr<Socket> listener = open(ends.second);
    listener->Bind(InetSocketAddress(Ipv4Address::GetAny(), port));
    listener->Listen();
    listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                MakeCallback(&Connection::accept, this));
    socket_ = DynamicCast<TcpSocketBase>(open(ends.first));
    socket_->SetDataSentCallback(MakeCallback(&Connection::note_sending, this));
    socket_->Connect(InetSocketAddress(Ipv4Address(first_address + ends.second), port));
  }

  /// `delay` is set when the last byte has been read.
  void write(std::uint64_t bytes, std::int64_t* delay) {
    if (delay != nullptr) restart_if_idle();
    written_ += bytes;
    awaited_.push_back({written_, Simulator::Now(), delay});
    socket_->Send(Create<Packet>(bytes), 0);
  }
  // NOLINTNEXTLINE(performance-unnecessary-value-param): ns-3 fixes the signature.
  void note_sending(Ptr<Socket> /*socket*/, std::uint32_t /*bytes*/) {
    last_sent_ = Simulator::Now();
  }

 private:
  struct Awaited {
    std::uint64_t end;
    Time written;
    std::int64_t* delay;
  };

  /// ns-3 keeps an idle connection's window. Linux does this.
  void restart_if_idle() {
    if (policy_ == "warm" || !awaited_.empty()) return;
    if (policy_ == "idle" &&
        Simulator::Now() - last_sent_ <= ((*socket_).*SocketState::timeout).Get())
      return;
    TcpSocketState& state = *((*socket_).*SocketState::control_block);
    state.m_ssThresh = std::max(state.m_ssThresh.Get(), state.m_cWnd.Get() / 4 * 3);
    state.m_cWnd = std::min(state.m_cWnd.Get(), 10 * segment_bytes);
  }

  void accept(Ptr<Socket> socket, const Address& /*from*/) {
    socket->SetRecvCallback(MakeCallback(&Connection::receive, this));
  }

  void receive(Ptr<Socket> socket) {
    while (const Ptr<Packet> packet = socket->Recv()) read_ += packet->GetSize();
    for (; !awaited_.empty() && awaited_.front().end <= read_; awaited_.pop_front()) {
      const Awaited& done = awaited_.front();
      if (done.delay != nullptr) *done.delay = (Simulator::Now() - done.written).GetNanoSeconds();
    }
  }

  std::string policy_;
  Ptr<TcpSocketBase> socket_;
  std::deque<Awaited> awaited_;
  std::uint64_t written_ = 0;
  std::uint64_t read_ = 0;
  Time last_sent_;
};

/// The most that each connection is given at one instant.
std::map<Pair, std::uint64_t> largest_writes(const Job& job) {
  std::map<std::pair<Pair, std::int64_t>, std::uint64_t> at_instant;
  std::map<Pair, std::uint64_t> largest;
  for (const Job::Write& write : job.writes) {
    largest[write.ends] =
        std::max(largest[write.ends], at_instant[{write.ends, write.time}] += write.bytes);
  }
  return largest;
}

}  // namespace

int main() {
  const Job job = read_job(std::cin);
  configure_tcp(job);
  Wires wires(job);
  // The nodes must have started before they connect. Each run ends when the network is quiet.
  Simulator::Run();
  const std::map<Pair, std::uint64_t> largest = largest_writes(job);
  std::map<Pair, Connection> connections;
  for (const auto& [ends, bytes] : largest)
    connections.try_emplace(ends, wires, ends, job.connections);
  Simulator::Run();

  wires.start_losing();
  for (int count = 0; job.connections != "cold" && count < warming_writes; ++count) {
    for (const auto& [ends, bytes] : largest) connections.at(ends).write(bytes, nullptr);
    Simulator::Run();
  }
  for (auto& [ends, connection] : connections) connection.note_sending(nullptr, 0);

  std::vector<std::int64_t> delays(job.writes.size(), -1);
  for (std::size_t index = 0; index < job.writes.size(); ++index) {
    const Job::Write& write = job.writes[index];
    Simulator::Schedule(NanoSeconds(write.time), &Connection::write, &connections.at(write.ends),
                        write.bytes, &delays[index]);
  }
  Simulator::Run();
  for (const std::int64_t delay : delays) std::cout << delay << '\n';
  Simulator::Destroy();
  return std::count(delays.begin(), delays.end(), -1) == 0 ? 0 : 1;
}
