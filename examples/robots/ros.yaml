# Where a ROS 2 robot's actions go. Use it with --domain ros_domain.yaml. With no files, the robot can only drive.
navigation:
  pose_topic: /amcl_pose
  preconditions: [not docked]
scene_topic: /showtell/scene
facts: [docked]

primitives:
  undock:
    service: /undock
    type: std_srvs/srv/Trigger

  # A built-in action needs no declaration.
  pick:
    action: /pick
    type: my_robot_msgs/action/Pick
    message: {object: "{thing}", point: {x: "{thing.x}", y: "{thing.y}", z: "{thing.z}"}, gently: true}
    seconds: 60

  spin:
    topic: /cmd_vel
    type: geometry_msgs/msg/Twist
    message: {angular: {z: "{way}"}}
    words: {way: {left: 0.5, right: -0.5}}
    on_halt: {angular: {z: 0}}
    seconds: 2

  water:
    action: /water
    type: my_robot_msgs/action/Water
    message: {target: "{plant}", millilitres: "{amount}"}

  inspect:
    service: /inspect
    type: my_robot_msgs/srv/Inspect
    message: {target: "{thing}"}
    value: report.dusty

  announce:
    topic: /speech
    type: std_msgs/msg/String
    message: {data: "{words}"}

  charge:
    service: /battery
    type: std_srvs/srv/Trigger
    value: message
