// Runs an exported file's main tree in the real BehaviorTree.CPP. Each tick of a leaf is one line to the test, which
// answers with "yes" or "no" and any ids that were found. Arguments: the file, then ID:kind:port:port... for each leaf.
#include <behaviortree_cpp/bt_factory.h>
#include <behaviortree_cpp/decorators/loop_node.h>

#include <iostream>

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  for (auto part : BT::splitString(text, separator)) parts.emplace_back(part);
  return parts;
}

BT::NodeStatus ask(BT::TreeNode& node) {
  const auto& config = static_cast<const BT::TreeNode&>(node).config();
  std::cout << node.registrationName();
  for (const auto& [port, given] : config.input_ports)
    if (!given.empty()) std::cout << '\t' << port << '=' << node.getInput<std::string>(port).value();
  std::cout << std::endl;

  std::string line;
  std::getline(std::cin, line);
  const auto answer = split(line, '\t');
  if (answer.at(0) != "yes") return BT::NodeStatus::FAILURE;
  for (const auto& [port, entry] : config.output_ports) {
    if (port == "things")
      node.setOutput(port, std::make_shared<std::deque<std::string>>(answer.begin() + 1, answer.end()));
    else
      node.setOutput(port, answer.at(1));
  }
  return BT::NodeStatus::SUCCESS;
}

int main(int count, char** arguments) {
  BT::BehaviorTreeFactory factory;
  for (int index = 2; index < count; ++index) {
    const auto words = split(arguments[index], ':');
    BT::PortsList ports;
    for (auto word = words.begin() + 2; word != words.end(); ++word) {
      if (*word == ">things")
        ports.insert(BT::OutputPort<BT::SharedQueue<std::string>>("things"));
      else if (word->front() == '>')
        ports.insert(BT::OutputPort<std::string>(word->substr(1)));
      else
        ports.insert(BT::InputPort<std::string>(*word));
    }
    if (words[1] == "Condition")
      factory.registerSimpleCondition(words[0], ask, ports);
    else
      factory.registerSimpleAction(words[0], ask, ports);
  }
  auto tree = factory.createTreeFromFile(arguments[1]);
  return tree.tickWhileRunning(std::chrono::milliseconds(0)) == BT::NodeStatus::SUCCESS ? 0 : 3;
}
