# A ROS 2 robot's primitives. Every key may be left out. With no file at all, the robot can only drive.
navigation:
  pose_topic: /amcl_pose
  preconditions: [not docked]
scene_topic: /showtell/scene
facts: [docked]

primitives:
  undock:
    phrases: [undock, leave the charger]
    service: /undock
    type: std_srvs/srv/Trigger
    effects: [not docked]

  # A standard name brings its phrases, preconditions and effects. The action is one of your own.
  pick:
    action: /pick
    type: my_robot_msgs/action/Pick
    message: {object: "{thing}", point: {x: "{thing.x}", y: "{thing.y}", z: "{thing.z}"}, gently: true}
    seconds: 60

  spin:
    phrases: [spin, twirl]
    topic: /spin
    type: std_msgs/msg/Bool
    message: {data: true}
    on_halt: {data: false}
    seconds: 5
